package dev.brood.internal.engine.portable;

import dev.brood.internal.engine.PipeWriter;
import dev.brood.internal.thread.Threads;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Writes to a blocking stream, on a thread that it takes for each write. */
final class StreamWriter implements PipeWriter {
  /** A channel copies each write into native memory of the same size. */
  private static final int SLICE_BYTES = 65_536;

  private final OutputStream stream;
  private final Runnable closer;
  private final AtomicReference<@Nullable Completion> pending = new AtomicReference<>();
  private final AtomicBoolean closed = new AtomicBoolean();

  /** {@code closer} closes the stream without blocking. */
  StreamWriter(OutputStream stream, Runnable closer) {
    this.stream = stream;
    this.closer = closer;
  }

  @Override
  public void write(ByteBuffer data, Completion completion) {
    pending.set(completion);
    if (closed.get()) {
      complete(new IOException("Stream closed"));
    } else {
      Threads.blocking().execute(() -> writeAll(data));
    }
  }

  @Override
  public void close() {
    if (!closed.getAndSet(true)) {
      closer.run();
      complete(new IOException("Stream closed"));
    }
  }

  private void writeAll(ByteBuffer data) {
    IOException failure = null;
    try {
      while (data.hasRemaining()) {
        int count = Math.min(data.remaining(), SLICE_BYTES);
        stream.write(data.array(), data.arrayOffset() + data.position(), count);
        data.position(data.position() + count);
      }
      stream.flush();
    } catch (IOException e) {
      failure = e;
    }
    complete(failure);
  }

  private void complete(@Nullable IOException failure) {
    Completion completion = pending.getAndSet(null);
    if (completion != null) {
      completion.done(failure);
    }
  }
}
