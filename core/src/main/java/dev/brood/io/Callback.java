package dev.brood.io;

import java.util.concurrent.CancellationException;
import java.util.function.Consumer;

/** The end of a chain: gives each item to the user's code, and none once the run has given up. */
record Callback<T>(Consumer<? super T> consumer) implements Transform<T, byte[]> {
  @Override
  public Step<T> open(Consumer<byte[]> nowhere, Context context) {
    return new Step<>() {
      private volatile boolean aborted;

      @Override
      public void accept(T item) {
        if (aborted) {
          throw new CancellationException("The run has ended");
        }
        consumer.accept(item);
      }

      @Override
      public void abort() {
        aborted = true;
      }
    };
  }
}
