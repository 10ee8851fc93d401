package dev.brood.internal.plan;

import dev.brood.internal.endpoint.Filter;
import org.jspecify.annotations.Nullable;

/** A pipe from an output of one stage to an input of a later one. */
public record Connection(int fromStage, int from, int toStage, int to, @Nullable Filter filter) {
  Connection shifted(int stages) {
    return new Connection(fromStage + stages, from, toStage + stages, to, filter);
  }

  boolean leaves(int stage, int descriptor) {
    return fromStage == stage && from == descriptor;
  }

  boolean enters(int stage, int descriptor) {
    return toStage == stage && to == descriptor;
  }
}
