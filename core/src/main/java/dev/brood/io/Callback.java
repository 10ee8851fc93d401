package dev.brood.io;

import java.util.function.Consumer;

/** The end of a chain: gives each item to the user's code, and none once the run has given up. */
record Callback<T>(Consumer<? super T> consumer) implements Transform<T, byte[]> {
  private static final byte[] NOTHING = {};

  @Override
  public Step<T> open(Consumer<byte[]> nowhere, Context context) {
    return item -> {
      nowhere.accept(NOTHING); // This throws when the run has given up.
      consumer.accept(item);
    };
  }
}
