package dev.brood.internal.stream;

import dev.brood.internal.thread.Threads;
import java.util.concurrent.Future;

/** Interrupts tasks that are in the user's code. */
final class Interrupts {
  private Interrupts() {}

  /** On another thread: an interrupt closes the channel that its target is using, and can block. */
  static void cancel(Future<?> task) {
    if (!task.isDone()) {
      Threads.blocking().execute(() -> task.cancel(true));
    }
  }
}
