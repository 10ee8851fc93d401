package dev.brood.internal.plan;

import dev.brood.internal.endpoint.Source;
import dev.brood.internal.endpoint.Target;
import java.util.HashSet;
import java.util.List;

/** What one descriptor of a stage is connected to. Stages are named relative to this one. */
public sealed interface Route {
  /** Input from these sources, one after another. */
  record From(List<Source> sources) implements Route {
    /** Refuses sources that contradict each other. */
    public From {
      if (sources.size() > 1 && sources.stream().anyMatch(Source.Pipe.class::isInstance)) {
        throw new IllegalArgumentException("Input.pipe() must be the only source");
      }
    }
  }

  /** Output to all these targets. */
  record To(List<Target> targets) implements Route {
    /** Refuses targets that contradict each other. */
    public To {
      if (targets.isEmpty()) {
        throw new IllegalArgumentException("Give at least one target, such as Output.discard()");
      }
      if (targets.size() > 1 && targets.stream().anyMatch(Target.Discard.class::isInstance)) {
        throw new IllegalArgumentException("Output.discard() must be the only target");
      }
      if (targets.size() > 1 && new HashSet<>(targets).size() < targets.size()) {
        throw new IllegalArgumentException("The same target is given twice");
      }
    }
  }

  /** Input from the stage before. */
  record FromPrevious() implements Route {}

  /** Output to the stdin of the next stage. */
  record ToNext() implements Route {}

  /** Output to wherever the stdout of this stage, or of a later one, goes. */
  record Merged(int stagesAhead) implements Route {}
}
