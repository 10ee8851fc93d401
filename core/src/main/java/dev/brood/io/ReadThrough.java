package dev.brood.io;

import dev.brood.internal.thread.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;

/**
 * Pushes chunks through a stream that pulls. The stream is read on a second thread, which reports
 * to the step's thread, so that what comes out goes downstream during the step's own calls.
 */
final class ReadThrough implements Transform.Step<byte[]> {
  private static final int BUFFER_BYTES = 65_536;
  private static final byte[] END = {};

  private sealed interface Report {}

  private record Produced(ByteBuffer chunk) implements Report {}

  private record Hungry() implements Report {}

  private record Ended() implements Report {}

  private record Failed(Throwable failure) implements Report {}

  private final Consumer<byte[]> downstream;
  private final BlockingQueue<byte[]> input = new LinkedBlockingQueue<>();
  private final BlockingQueue<Report> reports = new LinkedBlockingQueue<>();
  private final Semaphore room = new Semaphore(1);
  private volatile boolean aborted;
  private boolean ended;

  private ReadThrough(Consumer<byte[]> downstream) {
    this.downstream = downstream;
  }

  static ReadThrough start(Transform.Wrapper<InputStream> wrapper, Consumer<byte[]> downstream) {
    ReadThrough step = new ReadThrough(downstream);
    Threads.blocking().execute(() -> step.readAll(wrapper));
    return step;
  }

  @Override
  public void accept(byte[] chunk) throws IOException {
    if (chunk.length > 0) {
      feed(chunk);
    }
  }

  @Override
  public void finish() throws IOException {
    feed(END);
  }

  @Override
  public void abort() {
    aborted = true;
    input.add(END);
    room.release();
  }

  /** Hands over a chunk, and gives on all that comes of it. */
  private void feed(byte[] chunk) throws IOException {
    if (ended) {
      return;
    }
    input.add(chunk);
    Report report = nextReport();
    while (report instanceof Produced produced) {
      room.release();
      downstream.accept(produced.chunk().array());
      report = nextReport();
    }
    ended = !(report instanceof Hungry);
    if (report instanceof Failed failed) {
      if (failed.failure() instanceof IOException checked) {
        throw checked;
      }
      if (failed.failure() instanceof RuntimeException unchecked) {
        throw unchecked;
      }
      throw new IOException(failed.failure());
    }
  }

  private Report nextReport() throws InterruptedIOException {
    try {
      return reports.take();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted while reading through a stream");
    }
  }

  private void readAll(Transform.Wrapper<InputStream> wrapper) {
    Report last = new Ended();
    try (InputStream outer = wrapper.wrap(new Inner())) {
      byte[] buffer = new byte[BUFFER_BYTES];
      for (int count; !aborted && (count = outer.read(buffer)) >= 0; ) {
        room.acquireUninterruptibly();
        reports.add(new Produced(ByteBuffer.wrap(Arrays.copyOf(buffer, count))));
      }
    } catch (Throwable failure) {
      last = new Failed(failure);
    }
    reports.add(last);
  }

  private final class Inner extends InputStream {
    private ByteBuffer chunk = ByteBuffer.wrap(END);
    private boolean fed;
    private boolean exhausted;

    @Override
    public int read() throws IOException {
      return available() == 0 ? -1 : Byte.toUnsignedInt(chunk.get());
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      if (length == 0) {
        return 0;
      }
      int count = Math.min(length, available());
      chunk.get(buffer, offset, count);
      return count == 0 ? -1 : count;
    }

    // It waits, since GZIPInputStream takes 0 to mean that no further member follows.
    @Override
    public int available() throws IOException {
      if (!chunk.hasRemaining() && !exhausted) {
        if (fed) {
          reports.add(new Hungry());
        }
        try {
          chunk = ByteBuffer.wrap(input.take());
        } catch (InterruptedException e) {
          throw new InterruptedIOException("Interrupted while waiting for a chunk");
        }
        fed = true;
        exhausted = !chunk.hasRemaining();
      }
      return chunk.remaining();
    }
  }
}
