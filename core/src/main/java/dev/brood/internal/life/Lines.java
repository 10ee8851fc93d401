package dev.brood.internal.life;

import dev.brood.internal.plan.Capturing;
import dev.brood.internal.plan.Pipeline;
import dev.brood.internal.plan.Routes;
import dev.brood.internal.stream.LineSplitter;
import dev.brood.internal.stream.StreamFailure;
import dev.brood.result.Result;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** The lines of a run's stdout, split on the thread that asks for them. */
final class Lines implements Spliterator<String> {
  private static final int BUFFER_BYTES = 32_768;

  private final RunHandle run;
  private final Pipeline pipeline;
  private final InputStream stdout;
  private final LineSplitter splitter;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private boolean allRead;
  private volatile boolean over;

  private Lines(RunHandle run, Pipeline pipeline) {
    Capturing capturing = pipeline.last().capturing();
    this.run = run;
    this.pipeline = pipeline;
    this.stdout = run.streams().stdout();
    this.splitter = new LineSplitter(capturing.charset(), capturing.limit());
  }

  static Stream<String> of(RunHandle run, Pipeline pipeline) {
    Lines lines = new Lines(run, pipeline);
    return StreamSupport.stream(lines, false).onClose(lines::close);
  }

  @Override
  public boolean tryAdvance(Consumer<? super String> action) {
    if (over) {
      return false;
    }
    String line = next();
    if (line != null) {
      action.accept(line);
    } else if (!over) {
      over = true;
      Result unused = run.await();
    }
    return line != null;
  }

  // Splitting would wait for a whole batch of lines before it hands on the first.
  @Override
  public @Nullable Spliterator<String> trySplit() {
    return null;
  }

  @Override
  public long estimateSize() {
    return Long.MAX_VALUE;
  }

  @Override
  public int characteristics() {
    return ORDERED | NONNULL;
  }

  private @Nullable String next() {
    try {
      String line = splitter.next();
      while (line == null && !allRead && readMore()) {
        line = splitter.next();
      }
      return line;
    } catch (LineSplitter.LineTooLong e) {
      int stage = pipeline.stages().size() - 1;
      int limit = pipeline.last().capturing().limit();
      run.failWhileReading(StreamFailure.lineTooLong(stage, Routes.STDOUT, limit));
      return null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private boolean readMore() throws IOException {
    try {
      int count = stdout.read(buffer);
      allRead = count < 0;
      if (allRead) {
        splitter.end();
      } else {
        splitter.feed(buffer, count);
      }
      return true;
    } catch (InterruptedIOException e) {
      // Waiting with the flag set stops the run. If it ended first, its lines are still owed.
      return !run.awaitCanceled();
    }
  }

  private void close() {
    over = true;
    run.close();
  }
}
