package dev.brood.internal.engine.portable;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.brood.internal.engine.ByteSink;
import dev.brood.internal.engine.PipeReader;
import dev.brood.internal.thread.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Reads a blocking stream on a thread of its own.
 *
 * <p>A blocking read cannot say that the pipe is empty, so {@link #finish} infers it: from reads
 * that came back short, from more bytes than a pipe holds, or from a read that stays blocked.
 */
final class StreamReader implements PipeReader {
  private static final int FIRST_BUFFER_BYTES = 8192;
  private static final int BUFFER_BYTES = 65_536;
  private static final int LARGEST_PIPE_BYTES = 1 << 20;

  // Several short looks, since one long one could be spent in a pause of the whole JVM.
  private static final int LOOKS = 10;
  private static final long LOOK_MILLIS = 20;

  private final InputStream stream;
  private final Semaphore wakeUps = new Semaphore(0);
  private final CountDownLatch ended = new CountDownLatch(1);
  private final Object delivery = new Object();

  @GuardedBy("delivery")
  private ByteSink sink;

  private volatile boolean finishing;
  private volatile boolean closed;

  /** Written by the reading thread alone: odd while it is in a read. */
  private volatile long reads;

  StreamReader(InputStream stream, ByteSink sink) {
    this.stream = stream;
    this.sink = sink;
  }

  @Override
  public void start() {
    Threads.blocking().execute(this::readAll);
  }

  @Override
  public void resume() {
    wakeUps.release();
  }

  @Override
  public void finish() {
    if (!finishing && !hasEnded()) {
      finishing = true;
      resume();
      Threads.blocking().execute(this::endIfBlocked);
    }
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      resume();
      Threads.blocking()
          .execute(
              () -> {
                Closing.quietly(stream);
                end(false);
              });
    }
  }

  private void readAll() {
    // The JDK takes this lock to close a child's pipe at its exit, under any descendant's feet.
    synchronized (stream) {
      try (stream) {
        copy();
      } catch (IOException e) {
        synchronized (delivery) {
          if (!closed) {
            sink.fail(e);
          }
        }
      } finally {
        closed = true;
        end(false);
      }
    }
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // One thread writes it.
  private void copy() throws IOException {
    byte[] buffer = new byte[FIRST_BUFFER_BYTES];
    long lateBytes = 0;
    int lateShortReads = 0;
    while (awaitDemand()) {
      boolean late = finishing;
      reads++;
      int count = stream.read(buffer);
      reads++;
      if (count < 0) {
        return;
      }
      synchronized (delivery) {
        sink.accept(ByteBuffer.wrap(buffer, 0, count));
      }
      if (late) {
        lateBytes += count;
        lateShortReads += count < buffer.length ? 1 : 0;
        if (lateShortReads > 1 || lateBytes > LARGEST_PIPE_BYTES) {
          end(true);
        }
      }
      if (count == buffer.length && count < BUFFER_BYTES) {
        buffer = new byte[BUFFER_BYTES];
      }
    }
  }

  private boolean awaitDemand() {
    while (true) {
      wakeUps.drainPermits();
      synchronized (delivery) {
        if (closed || finishing || sink.wantsMore()) {
          return !closed;
        }
      }
      wakeUps.acquireUninterruptibly();
    }
  }

  private void endIfBlocked() {
    try {
      int sameRead = 0;
      for (long seen = reads; sameRead < LOOKS; seen = reads) {
        if (ended.await(LOOK_MILLIS, TimeUnit.MILLISECONDS)) {
          return;
        }
        sameRead = reads == seen && seen % 2 == 1 ? sameRead + 1 : 0;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    end(true);
  }

  private boolean hasEnded() {
    return ended.getCount() == 0;
  }

  private void end(boolean heldOpen) {
    ByteSink last;
    synchronized (delivery) {
      last = sink;
      sink = ByteSink.DISCARD;
    }
    ended.countDown();
    last.end(heldOpen);
  }
}
