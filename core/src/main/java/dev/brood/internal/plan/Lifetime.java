package dev.brood.internal.plan;

import dev.brood.os.Signal;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How long a stage may run, and how it is stopped. No duration is so long that it overflows a
 * deadline in nanoseconds.
 */
public record Lifetime(
    @Nullable Duration timeout, Signal killSignal, Duration grace, Duration linger) {
  static final Lifetime DEFAULT =
      new Lifetime(null, Signal.TERM, Duration.ofSeconds(5), Duration.ofSeconds(1));

  private static final Duration CENTURY = Duration.ofDays(36_525);

  /** Returns this with a timeout. */
  public Lifetime withTimeout(Duration limit) {
    if (limit.isZero() || limit.isNegative()) {
      throw new IllegalArgumentException("The timeout must be positive, not " + limit);
    }
    return new Lifetime(bounded(limit, "timeout"), killSignal, grace, linger);
  }

  /** Returns this with another signal that asks the tree to end. */
  public Lifetime withKillSignal(Signal signal) {
    return new Lifetime(timeout, Objects.requireNonNull(signal, "signal"), grace, linger);
  }

  /** Returns this with another time between that signal and SIGKILL. */
  public Lifetime withGrace(Duration period) {
    return new Lifetime(timeout, killSignal, bounded(period, "grace period"), linger);
  }

  /** Returns this with another time to read on after the child's exit. */
  public Lifetime withLinger(Duration time) {
    return new Lifetime(timeout, killSignal, grace, bounded(time, "time to linger"));
  }

  private static Duration bounded(Duration duration, String name) {
    if (duration.isNegative()) {
      throw new IllegalArgumentException("The " + name + " cannot be negative: " + duration);
    }
    return duration.compareTo(CENTURY) > 0 ? CENTURY : duration;
  }
}
