package dev.brood.internal.life;

import dev.brood.internal.endpoint.Coupling;
import dev.brood.internal.stream.Tee;
import dev.brood.internal.text.Mask;
import dev.brood.internal.text.Printable;
import dev.brood.io.Port;
import dev.brood.io.Secret;
import dev.brood.result.CommandException;
import dev.brood.result.Result;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs that were started apart and then joined: their copying, and their common result. */
public final class Splice {
  private final List<RunHandle> sources;
  private final List<RunHandle> targets;
  private final Tee tee;

  /** Begins to copy from every source to every target. */
  public Splice(List<RunHandle> sources, List<RunHandle> targets, Coupling coupling) {
    if (sources.isEmpty() || targets.isEmpty()) {
      throw new IllegalArgumentException("A joint needs a source and a target");
    }
    this.sources = sources;
    this.targets = targets;
    this.tee =
        new Tee(
            sources.stream().map(source -> sideOf(source, coupling)).toList(),
            targets.stream().map(target -> target.streams().input(coupling.to())).toList(),
            coupling);
    sources.forEach(RunHandle::markFeedsPipe);
    tee.start();
  }

  /** Stops the copying, and leaves both sides open. */
  public void unpipe() {
    tee.stop();
  }

  /** Waits for every side, and returns or throws their common result. */
  public Result await() {
    RunHandle.awaitEnds(sides().toList());
    List<Verdict> verdicts = sides().map(RunHandle::verdictAtEnd).toList();
    Result result = combine(verdicts.stream().map(Verdict::result).toList());
    if (verdicts.stream().anyMatch(Verdict::throwsFailure)) {
      throw new CommandException(result);
    }
    return result;
  }

  private Tee.Source sideOf(RunHandle source, Coupling coupling) {
    return new Tee.Source(
        source.streams().output(coupling.from()),
        source.pipeline().tail().capturing(),
        failure -> {
          // The targets too: their input will never end.
          Mask mask = mask();
          sides()
              .forEach(
                  side -> side.stop(failure.forOtherRun(side.pipeline().graph().tail(), mask)));
        });
  }

  private Stream<RunHandle> sides() {
    return Stream.concat(sources.stream(), targets.stream());
  }

  private List<Secret> secrets() {
    return sides().flatMap(side -> side.pipeline().watching().secrets().stream()).toList();
  }

  private Mask mask() {
    return Mask.of(secrets().stream().map(Secret::reveal).toList());
  }

  private Result combine(List<Result> sides) {
    List<Result> from = sides.subList(0, sources.size());
    List<Result> to = sides.subList(sources.size(), sides.size());
    Result last = to.get(to.size() - 1);
    Result decisive = sides.stream().filter(Result::failed).findFirst().orElse(last);
    Mask mask = mask();
    String escaped =
        mask.apply(list(from, Result::escapedCommand) + " | " + list(to, Result::escapedCommand));
    Result.Builder builder =
        Result.builder(
                mask.apply(list(from, Result::command) + " | " + list(to, Result::command)),
                escaped)
            .outcome(decisive.outcome())
            .summary(
                decisive.failed()
                    ? mask.apply(decisive.toString())
                    : "Command succeeded: " + Printable.shortened(escaped, Verdict.LONGEST_COMMAND))
            .signal(decisive.signal().orElse(null))
            .errno(decisive.errno().orElse(null))
            .cause(decisive.cause().orElse(null))
            .cwd(last.cwd())
            .output(Port.STDOUT, Totals.joined(to, Port.STDOUT))
            .secrets(secrets())
            .pipedFrom(from);
    decisive.exitCode().ifPresent(builder::exitCode);
    last.pid().ifPresent(builder::pid);
    List<Result> stages = new ArrayList<>();
    sides.forEach(side -> stages.addAll(side.stages()));
    Duration longest = Collections.max(sides.stream().map(Result::duration).toList());
    return Totals.of(stages, builder).duration(longest).build();
  }

  private static String list(List<Result> results, Function<Result, String> text) {
    return results.stream().map(text).collect(Collectors.joining(", "));
  }
}
