package dev.brood.internal.engine.portable;

import dev.brood.internal.thread.Threads;
import java.io.Closeable;
import java.io.IOException;

/** Closes the ends of pipes. That can only fail by telling that the other end has gone. */
final class Closing {
  private Closing() {}

  static void quietly(Closeable end) {
    try {
      end.close();
    } catch (IOException otherEndHasGone) {
      // The descriptor is closed all the same.
    }
  }

  /** For the JDK's stream to a child, whose {@code close} waits for a write that is under way. */
  static void inBackground(Closeable end) {
    Threads.blocking().execute(() -> quietly(end));
  }
}
