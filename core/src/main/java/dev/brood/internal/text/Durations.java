package dev.brood.internal.text;

import java.math.BigDecimal;
import java.time.Duration;

/** Writes durations as people do. */
public final class Durations {
  private Durations() {}

  /** Returns, for example, {@code 300 ms}, {@code 1.5 s} or {@code 5 min}. */
  public static String format(Duration duration) {
    long seconds = duration.toSeconds();
    BigDecimal exact =
        BigDecimal.valueOf(seconds).add(BigDecimal.valueOf(duration.toNanosPart(), 9));
    if (seconds == 0) {
      return plain(exact.movePointRight(3)) + " ms";
    }
    if (seconds % 60 == 0 && duration.toNanosPart() == 0) {
      return seconds / 60 + " min";
    }
    return plain(exact) + " s";
  }

  private static String plain(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }
}
