package dev.brood.bench.score;

import java.util.Locale;

/** Something that a round measures. Less is better. */
public enum Metric {
  /** In nanoseconds. */
  TIME("time"),
  THREADS("threads gained"),
  BROOD_THREADS("`brood-` threads"),
  /** In bytes. */
  HEAP("live heap per child"),
  /** In bytes. */
  RESIDENT("resident set per child");

  private final String label;

  Metric(String label) {
    this.label = label;
  }

  /** Returns the name in the report. */
  public String label() {
    return label;
  }

  /** Returns the value with its unit. */
  public String format(double value) {
    return switch (this) {
      case TIME -> formatTime(value);
      case THREADS, BROOD_THREADS -> String.format(Locale.ROOT, "%,.0f", value);
      case HEAP, RESIDENT -> String.format(Locale.ROOT, "%.1f KiB", value / 1024);
    };
  }

  private static String formatTime(double nanos) {
    if (nanos >= 1e9) {
      return String.format(Locale.ROOT, "%.2f s", nanos / 1e9);
    }
    return String.format(Locale.ROOT, nanos >= 1e7 ? "%.1f ms" : "%.3f ms", nanos / 1e6);
  }
}
