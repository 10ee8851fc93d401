package dev.brood.bench.score;

import static java.util.stream.Collectors.joining;

import java.util.EnumMap;
import java.util.Map;
import java.util.Scanner;

/** What one contender measured in one round. */
public record Sample(Map<Metric, Double> values) {
  /** Returns the sample that holds only a time. */
  public static Sample ofNanos(double nanos) {
    return new Sample(Map.of(Metric.TIME, nanos));
  }

  /** Reads what {@link #encode} or the C program wrote. */
  public static Sample decode(String text) {
    Map<Metric, Double> values = new EnumMap<>(Metric.class);
    try (Scanner words = new Scanner(text).useDelimiter("[ =]")) {
      while (words.hasNext()) {
        values.put(Metric.valueOf(words.next()), Double.valueOf(words.next()));
      }
    }
    return new Sample(values);
  }

  /** Returns words such as {@code TIME=1500.0}. */
  public String encode() {
    return values.entrySet().stream()
        .map(entry -> entry.getKey().name() + "=" + entry.getValue())
        .collect(joining(" "));
  }
}
