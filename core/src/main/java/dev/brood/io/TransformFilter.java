package dev.brood.io;

import dev.brood.internal.endpoint.Filter;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A transform in the form that sources, targets and links hold. */
record TransformFilter(Transform<byte[], byte[]> transform) implements Filter {
  TransformFilter {
    Objects.requireNonNull(transform, "transform");
  }

  @Override
  public @Nullable Filter lineAligner() {
    return LineWise.is(transform)
        ? new TransformFilter((downstream, context) -> TextSteps.prefix("", downstream, context))
        : null;
  }

  @Override
  public Open open(Consumer<byte[]> downstream, Charset charset, int lineLimit) throws IOException {
    Transform.Step<byte[]> step =
        transform.open(downstream, new Transform.Context(charset, lineLimit));
    return new Open() {
      @Override
      public void accept(byte[] chunk) throws IOException {
        step.accept(chunk);
      }

      @Override
      public void finish() throws IOException {
        step.finish();
      }

      @Override
      public void abort() {
        step.abort();
      }
    };
  }
}
