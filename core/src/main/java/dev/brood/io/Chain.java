package dev.brood.io;

import dev.brood.internal.endpoint.Tunneled;
import java.io.IOException;
import java.util.function.Consumer;

/** One transform feeding another. */
record Chain<I, M, O>(Transform<I, M> first, Transform<M, O> second) implements Transform<I, O> {
  /** Returns a consumer for a step. Whoever runs the chain unwraps what this wraps. */
  static <T> Consumer<T> feeding(Step<T> step) {
    return item -> {
      try {
        step.accept(item);
      } catch (IOException e) {
        throw new Tunneled(e);
      }
    };
  }

  @Override
  public Step<I> open(Consumer<O> downstream, Context context) throws IOException {
    Step<M> later = second.open(downstream, context);
    Step<I> earlier;
    try {
      earlier = first.open(feeding(later), context);
    } catch (IOException | RuntimeException | Error e) {
      later.abort();
      throw e;
    }
    return new Step<>() {
      @Override
      public void accept(I item) throws IOException {
        earlier.accept(item);
      }

      @Override
      public void finish() throws IOException {
        earlier.finish();
        later.finish();
      }

      @Override
      public void abort() {
        try {
          earlier.abort();
        } finally {
          later.abort();
        }
      }
    };
  }
}
