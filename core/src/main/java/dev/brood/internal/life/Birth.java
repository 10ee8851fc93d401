package dev.brood.internal.life;

import java.time.Duration;

/** When a run began, by two clocks. */
record Birth(long nanos, long wallMillis) {
  static Birth now() {
    return new Birth(System.nanoTime(), System.currentTimeMillis());
  }

  /** Returns the time that deadlines count. */
  Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - nanos);
  }

  /**
   * Returns an age that is not too low: one clock misses a suspension, and the other can be set.
   */
  Duration age() {
    return Duration.ofMillis(
        Math.max(elapsed().toMillis(), System.currentTimeMillis() - wallMillis));
  }
}
