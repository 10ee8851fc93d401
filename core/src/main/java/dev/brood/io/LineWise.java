package dev.brood.io;

import java.io.IOException;
import java.util.function.Consumer;

/** Marks a transform that begins by splitting lines, and so must never get two lines mixed. */
record LineWise<I, O>(Transform<I, O> transform) implements Transform<I, O> {
  static boolean is(Transform<?, ?> transform) {
    return transform instanceof LineWise
        || (transform instanceof Chain<?, ?, ?> chain && is(chain.first()));
  }

  @Override
  public Step<I> open(Consumer<O> downstream, Context context) throws IOException {
    return transform.open(downstream, context);
  }
}
