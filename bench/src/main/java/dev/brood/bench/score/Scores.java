package dev.brood.bench.score;

import dev.brood.bench.contender.Contender;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** The samples of one row. */
public final class Scores {
  private final Map<Contender, List<Sample>> samples = new EnumMap<>(Contender.class);
  private final Set<Contender> failed = EnumSet.noneOf(Contender.class);

  /** Records a round. */
  public void add(Contender contender, Sample sample) {
    samples.computeIfAbsent(contender, unused -> new ArrayList<>()).add(sample);
  }

  /** Records a failure. The contender's earlier rounds no longer count. */
  public void fail(Contender contender) {
    samples.put(contender, new ArrayList<>());
    failed.add(contender);
  }

  /** Returns those that took part, whether or not they failed. */
  public List<Contender> contenders() {
    return List.copyOf(samples.keySet());
  }

  /** Returns those that crashed, hung or gave wrong output. */
  public Set<Contender> failed() {
    return Set.copyOf(failed);
  }

  /** Returns how many of a contender's rounds count. */
  public int rounds(Contender contender) {
    return samples.getOrDefault(contender, List.of()).size();
  }

  /** Returns the quartiles, unless nothing was measured. */
  public Optional<Summary> summary(Contender contender, Metric metric) {
    List<Double> values =
        samples.getOrDefault(contender, List.of()).stream()
            .map(sample -> sample.values().get(metric))
            .filter(Objects::nonNull)
            .toList();
    return values.isEmpty() ? Optional.empty() : Optional.of(Summary.of(values));
  }

  /** Returns the first contender's median time over the second's, if both were measured. */
  public Optional<Double> timeRatio(Contender first, Contender second) {
    return summary(first, Metric.TIME)
        .flatMap(over -> summary(second, Metric.TIME).map(under -> over.median() / under.median()));
  }
}
