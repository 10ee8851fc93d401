package dev.brood.internal.plan;

import static dev.brood.internal.plan.Routes.STDERR;
import static dev.brood.internal.plan.Routes.STDIN;
import static dev.brood.internal.plan.Routes.STDOUT;

import dev.brood.internal.endpoint.Source;
import dev.brood.internal.endpoint.Target;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** All that a command says: one stage or more. It decides which stages a setting applies to. */
public record Pipeline(List<Stage> stages) {
  /** Returns the pipeline of these stages' words, with default settings. */
  public static Pipeline of(List<List<String>> words) {
    List<Stage> stages = new ArrayList<>(words.size());
    for (List<String> argv : words) {
      append(stages, Stage.of(argv));
    }
    return new Pipeline(List.copyOf(stages));
  }

  /** Returns this pipeline feeding {@code next}. */
  public Pipeline pipe(Pipeline next) {
    if (last().routes().chosen().contains(STDOUT)) {
      throw new IllegalArgumentException(
          "A command that was given a stdout cannot also feed a pipe: " + escaped());
    }
    if (next.stages.get(0).routes().chosen().contains(STDIN)) {
      throw new IllegalArgumentException(
          "A command that was given a stdin cannot also read a pipe: " + next.escaped());
    }
    List<Stage> joined = new ArrayList<>(stages);
    append(joined, next.stages.get(0));
    joined.addAll(next.stages.subList(1, next.stages.size()));
    return new Pipeline(List.copyOf(joined));
  }

  /** Changes every stage. */
  public Pipeline each(UnaryOperator<Stage> change) {
    List<Stage> changed = new ArrayList<>(stages);
    changed.replaceAll(change);
    return new Pipeline(List.copyOf(changed));
  }

  /** Changes every stage's environment. */
  public Pipeline environment(UnaryOperator<Environment> change) {
    return each(stage -> stage.with(change.apply(stage.environment())));
  }

  /** Changes how every stage captures. */
  public Pipeline capturing(UnaryOperator<Capturing> change) {
    return each(stage -> stage.with(change.apply(stage.capturing())));
  }

  /** Changes every stage's lifetime. */
  public Pipeline lifetime(UnaryOperator<Lifetime> change) {
    return each(stage -> stage.with(change.apply(stage.lifetime())));
  }

  /** Sets the first stage's input. */
  public Pipeline withStdin(List<Source> sources) {
    return replace(0, stages.get(0).withRoute(STDIN, new Route.From(sources)));
  }

  /** Sets the last stage's output. */
  public Pipeline withStdout(List<Target> targets) {
    return replace(stages.size() - 1, last().withRoute(STDOUT, new Route.To(targets)));
  }

  /** Sets every stage's error output. */
  public Pipeline withStderr(List<Target> targets) {
    Route route = new Route.To(targets);
    return each(stage -> stage.withRoute(STDERR, route));
  }

  /** Sends every stage's error output where the last stage's output goes. */
  public Pipeline withMergedStderr() {
    List<Stage> merged = new ArrayList<>();
    for (Stage stage : stages) {
      merged.add(stage.withRoute(STDERR, new Route.Merged(stages.size() - 1 - merged.size())));
    }
    return new Pipeline(List.copyOf(merged));
  }

  /** Sets the accepted exit codes, to which the stages before the last add 0. */
  public Pipeline withOkExitCodes(int[] codes) {
    return each(stage -> stage.with(stage.acceptance().withExitCodes(codes, true)))
        .replace(stages.size() - 1, last().with(last().acceptance().withExitCodes(codes, false)));
  }

  /** Offers stdout as a stream: beside the chosen targets, or in place of the default. */
  public Pipeline offeringStdout() {
    List<Target> targets = new ArrayList<>();
    if (last().routes().chosen().contains(STDOUT)
        && last().routes().get(STDOUT) instanceof Route.To to) {
      targets.addAll(to.targets());
      targets.removeIf(Target.Discard.class::isInstance);
    }
    targets.add(new Target.Pipe());
    return withStdout(List.copyOf(targets));
  }

  /** Returns this, after making sure that no stream waits for a caller who cannot reach it. */
  public Pipeline withoutOpenPipes(String method) {
    for (Stage stage : stages) {
      for (Route route : stage.routes().byDescriptor().values()) {
        if (isOpenPipe(route)) {
          throw new IllegalStateException(
              "Input.pipe() and Output.pipe() need start(), not " + method + ": " + escaped());
        }
      }
    }
    return this;
  }

  /** Returns the stage whose stdout is the pipeline's. */
  public Stage last() {
    return stages.get(stages.size() - 1);
  }

  /** Returns the shortest of the stages' timeouts, or null if none has one. */
  public @Nullable Duration timeout() {
    Duration shortest = null;
    for (Stage stage : stages) {
      Duration timeout = stage.lifetime().timeout();
      if (timeout != null && (shortest == null || timeout.compareTo(shortest) < 0)) {
        shortest = timeout;
      }
    }
    return shortest;
  }

  /** Returns the longest of the stages' grace periods. */
  public Duration grace() {
    return Collections.max(stages.stream().map(stage -> stage.lifetime().grace()).toList());
  }

  /** Returns the longest of the stages' times to linger. */
  public Duration linger() {
    return Collections.max(stages.stream().map(stage -> stage.lifetime().linger()).toList());
  }

  /** Returns the words joined by spaces. */
  public String plain() {
    StringJoiner line = new StringJoiner(" | ");
    for (Stage stage : stages) {
      line.add(stage.plain());
    }
    return line.toString();
  }

  /** Returns the line for a shell. */
  public String escaped() {
    StringJoiner line = new StringJoiner(" | ");
    for (Stage stage : stages) {
      line.add(stage.escaped());
    }
    return line.toString();
  }

  private Pipeline replace(int index, Stage stage) {
    List<Stage> changed = new ArrayList<>(stages);
    changed.set(index, stage);
    return new Pipeline(List.copyOf(changed));
  }

  private static void append(List<Stage> stages, Stage next) {
    if (stages.isEmpty()) {
      stages.add(next);
    } else {
      int last = stages.size() - 1;
      stages.set(last, stages.get(last).withRoute(STDOUT, new Route.ToNext()));
      stages.add(next.withRoute(STDIN, new Route.FromPrevious()));
    }
  }

  private static boolean isOpenPipe(Route route) {
    if (route instanceof Route.To to) {
      for (Target target : to.targets()) {
        if (target instanceof Target.Pipe) {
          return true;
        }
      }
    }
    return route instanceof Route.From from
        && from.sources().size() == 1
        && from.sources().get(0) instanceof Source.Pipe;
  }
}
