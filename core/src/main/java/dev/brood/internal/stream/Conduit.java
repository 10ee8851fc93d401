package dev.brood.internal.stream;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Output that waits for the caller to read it. Adding never blocks; it reports being full. */
final class Conduit extends InputStream {
  private static final int CAPACITY = 256 * 1024;

  /** What the largest pipe holds. */
  private static final int LAST_WORDS = 1 << 20;

  /** What a chunk costs beyond its bytes, so that many tiny ones fill the conduit too. */
  static final int CHUNK_OVERHEAD = 64;

  private final Runnable onChange;
  private final Lock lock = new ReentrantLock();
  private final Condition readable = lock.newCondition();

  @GuardedBy("lock")
  private final Deque<ByteBuffer> chunks = new ArrayDeque<>();

  @GuardedBy("lock")
  private int writers;

  // Written under the lock, and read without it.
  private volatile long weight;
  private volatile long capacity = CAPACITY;
  private volatile boolean closed;

  /** {@code onChange} hears that there is room again, or that the caller has closed this. */
  Conduit(Runnable onChange) {
    this.onChange = onChange;
  }

  void addWriter() {
    changeWriters(1);
  }

  void endWriter() {
    changeWriters(-1);
  }

  boolean isFull() {
    return weight >= capacity;
  }

  boolean isClosed() {
    return closed;
  }

  /** Makes room for all that ended children left in their pipes, so that the run can end unread. */
  void makeRoomForLastWords() {
    lock.lock();
    try {
      capacity = weight + CAPACITY + (long) writers * LAST_WORDS;
    } finally {
      lock.unlock();
    }
    onChange.run();
  }

  void add(byte[] chunk) {
    lock.lock();
    try {
      if (!closed) {
        chunks.add(ByteBuffer.wrap(chunk));
        changeWeight(chunk.length + CHUNK_OVERHEAD);
        readable.signalAll();
      }
    } finally {
      lock.unlock();
    }
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, buffer.length);
    int count;
    boolean wasFull;
    lock.lock();
    try {
      if (length == 0 || !awaitChunk()) {
        return length == 0 ? 0 : -1;
      }
      wasFull = isFull();
      ByteBuffer chunk = chunks.element();
      count = Math.min(length, chunk.remaining());
      chunk.get(buffer, offset, count);
      if (!chunk.hasRemaining()) {
        changeWeight(-(chunks.remove().capacity() + CHUNK_OVERHEAD));
      }
    } finally {
      lock.unlock();
    }
    if (wasFull && !isFull()) {
      onChange.run();
    }
    return count;
  }

  @Override
  public int available() {
    lock.lock();
    try {
      return chunks.stream().mapToInt(ByteBuffer::remaining).sum();
    } finally {
      lock.unlock();
    }
  }

  @Override
  public void close() {
    lock.lock();
    try {
      closed = true;
      chunks.clear();
      weight = 0;
      readable.signalAll();
    } finally {
      lock.unlock();
    }
    onChange.run();
  }

  /** Returns false at the end. Once that is certain, an interrupt no longer hides what is left. */
  @GuardedBy("lock")
  private boolean awaitChunk() throws IOException {
    try {
      if (writers > 0 && Thread.interrupted()) {
        throw new InterruptedException();
      }
      while (chunks.isEmpty() && writers > 0 && !closed) {
        readable.await();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted while waiting for the child's output");
    }
    if (closed) {
      throw new IOException("Stream closed");
    }
    return !chunks.isEmpty();
  }

  @GuardedBy("lock")
  private void changeWeight(long change) {
    long changed = weight + change;
    weight = changed;
  }

  private void changeWriters(int change) {
    lock.lock();
    try {
      writers += change;
      readable.signalAll();
    } finally {
      lock.unlock();
    }
  }
}
