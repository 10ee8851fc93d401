package dev.brood.internal.stream;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** The input of a child that the caller writes. A write returns when the pipe has taken it. */
public final class ChildInput extends OutputStream {
  private static final int SLICE_BYTES = 65_536;

  private interface Call {
    void make() throws IOException;
  }

  private final InputQueue.Writer queue;
  private final Receiver receiver;
  private final Consumer<Throwable> onTransformFailure;
  private final Lock oneCall = new ReentrantLock();
  private volatile boolean closed;

  /** {@code receiver} leads to {@code queue}, through any transforms. */
  ChildInput(InputQueue.Writer queue, Receiver receiver, Consumer<Throwable> onTransformFailure) {
    this.queue = queue;
    this.receiver = receiver;
    this.onTransformFailure = onTransformFailure;
  }

  /** Returns whether the child takes no more. */
  boolean isGone() {
    return closed || queue.isGone();
  }

  /** Waits until there is room for {@link #offer}, or until told to give up. */
  void awaitRoomUnless(BooleanSupplier giveUp) throws InterruptedIOException {
    queue.awaitRoomUnless(giveUp);
  }

  /** Makes a waiting thread ask again whether to give up. */
  void wake() {
    queue.wake();
  }

  /** Queues a chunk that nobody changes, without waiting until it is written. */
  void offer(byte[] chunk) throws IOException {
    locked(() -> call(() -> receiver.write(chunk)));
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, bytes.length);
    for (int from = offset, to; from < offset + length; from = to) {
      to = from + Math.min(SLICE_BYTES, offset + length - from);
      byte[] slice = Arrays.copyOfRange(bytes, from, to);
      locked(() -> writeAndWait(slice));
    }
  }

  /**
   * What was written still arrives, unless another thread is stuck in a write, which then fails.
   */
  @Override
  public void close() throws IOException {
    if (!oneCall.tryLock()) {
      closed = true;
      queue.abort();
      return;
    }
    try {
      if (!closed) {
        closed = true;
        call(receiver::end);
      }
    } finally {
      oneCall.unlock();
    }
  }

  private void writeAndWait(byte[] slice) throws IOException {
    boolean wasGone = queue.isGone();
    call(() -> receiver.write(slice));
    if (wasGone || !queue.awaitWritten()) {
      throw new IOException("The child takes no more input");
    }
  }

  private void locked(Call call) throws IOException {
    try {
      oneCall.lockInterruptibly();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted while waiting for the child");
    }
    try {
      if (closed) {
        throw new IOException("Stream closed");
      }
      call.make();
    } finally {
      oneCall.unlock();
    }
  }

  private void call(Call call) throws IOException {
    try {
      if (!queue.isGone()) {
        call.make();
      }
    } catch (IOException | RuntimeException e) {
      Throwable failure = StreamFailure.unwrap(e);
      if (failure instanceof InterruptedIOException interrupted) {
        throw interrupted;
      }
      closed = true;
      onTransformFailure.accept(failure);
      throw new IOException("A transform of the child's input failed", failure);
    }
  }
}
