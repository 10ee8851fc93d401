package dev.brood.bench.score;

import java.util.List;

/** The quartiles of some values: half of them lie between {@code lower} and {@code upper}. */
public record Summary(double lower, double median, double upper) {
  /** Summarizes at least one value, interpolating between neighbours. */
  public static Summary of(List<Double> values) {
    if (values.isEmpty()) {
      throw new IllegalArgumentException("There is no value to summarize");
    }
    List<Double> sorted = values.stream().sorted().toList();
    return new Summary(quantile(sorted, 0.25), quantile(sorted, 0.5), quantile(sorted, 0.75));
  }

  private static double quantile(List<Double> sorted, double fraction) {
    double position = fraction * (sorted.size() - 1);
    double below = sorted.get((int) Math.floor(position));
    double above = sorted.get((int) Math.ceil(position));
    return below + (above - below) * (position - Math.floor(position));
  }
}
