package dev.brood.internal.engine.linux;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.brood.internal.engine.PipeWriter;
import dev.brood.internal.plan.Errno;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Writes to a pipe: at once on the caller's thread as far as there is room, and the rest on the
 * loop. The JVM ignores SIGPIPE, so a reader that has gone shows as EPIPE.
 */
final class LoopWriter implements PipeWriter, EventLoop.Handler {
  private static final int SLICE_BYTES = 65_536;

  /** After so many writes the other pipes get their turn. */
  private static final int WRITES_IN_A_TURN = 16;

  private record Write(ByteBuffer data, Completion completion) {}

  @GuardedBy("this")
  private final Fd fd;

  @GuardedBy("this")
  private final EventLoop.Watch watch;

  @GuardedBy("this")
  private @Nullable Write pending;

  LoopWriter(EventLoop loop, Fd fd) {
    this.fd = fd;
    this.watch = loop.watch(fd, this);
  }

  @Override
  public void write(ByteBuffer data, Completion completion) {
    synchronized (this) {
      pending = new Write(data, completion);
    }
    proceed();
  }

  @Override
  public void close() {
    synchronized (this) {
      watch.close();
    }
    proceed();
  }

  @Override
  public void ready(int events) {
    proceed();
  }

  private void proceed() {
    Write write;
    IOException failure = null;
    synchronized (this) {
      write = pending;
      try {
        if (write == null || !writeOrArm(write.data())) {
          return;
        }
      } catch (IOException e) {
        failure = e;
      }
      pending = null;
    }
    if (write != null) {
      write.completion().done(failure);
    }
  }

  /** Returns whether all has been written. If not, the loop will call when there is room. */
  @GuardedBy("this")
  private boolean writeOrArm(ByteBuffer data) throws IOException {
    if (!fd.isOpen()) {
      throw new IOException("Stream closed");
    }
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment scratch = arena.allocate(Math.min(data.remaining(), SLICE_BYTES));
      for (int writes = 0; writes < WRITES_IN_A_TURN && data.hasRemaining(); writes++) {
        int length = Math.min(data.remaining(), SLICE_BYTES);
        MemorySegment.copy(MemorySegment.ofBuffer(data), 0, scratch, 0, length);
        int count = fd.write(scratch.asSlice(0, length));
        if (count < 0 && !Libc.is(count, Errno.EAGAIN)) {
          throw new IOException(Libc.failure(count, "Cannot write to the child").getMessage());
        }
        data.position(data.position() + Math.max(count, 0));
        if (count < length) {
          break;
        }
      }
    }
    if (data.hasRemaining()) {
      watch.arm(Epoll.WRITABLE);
    }
    return !data.hasRemaining();
  }
}
