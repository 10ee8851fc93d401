package dev.brood.internal.life;

import dev.brood.internal.engine.Child;
import dev.brood.internal.engine.ExitStatus;
import dev.brood.internal.plan.Capturing;
import dev.brood.internal.plan.Routes;
import dev.brood.internal.stream.RunStreams;
import dev.brood.internal.text.Printable;
import dev.brood.result.CommandException;
import dev.brood.result.Outcome;
import dev.brood.result.Result;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Judges a run that has ended, and makes its result.
 *
 * <p>The first cause wins. A failed start comes before all else. Then comes a stage that failed by
 * itself before the run was stopped, and of several the first in the pipeline, since its failure is
 * the likeliest reason for the others. Last comes the reason for which Brood stopped the run.
 */
final class Verdict {
  private static final int LONGEST_COMMAND = 4000;

  private final Run run;
  private final @Nullable StopCause cause;
  private final List<StageRun> stages;
  private final List<Ending> endings = new ArrayList<>(1);
  private final Result result;

  Verdict(Run run, @Nullable StopCause cause) {
    this.run = run;
    this.cause = cause;
    this.stages = run.stages();
    List<Result> results = new ArrayList<>(stages.size());
    for (int i = 0; i < stages.size(); i++) {
      endings.add(endingOf(i));
      results.add(resultOf(i, i == 0 ? List.of() : List.of(results.get(i - 1))));
    }
    this.result = stages.size() == 1 ? results.get(0) : wholeOf(results);
  }

  Result result() {
    return result;
  }

  Result resultOrThrow() {
    for (int i = 0; i < stages.size(); i++) {
      if (isToBlame(i) && stages.get(i).stage.acceptance().checked()) {
        throw new CommandException(result);
      }
    }
    return result;
  }

  private boolean isToBlame(int index) {
    return endings.get(index).failed() && !endings.get(index).equals(Ending.WITH_PIPELINE);
  }

  private Ending endingOf(int index) {
    StageRun stage = stages.get(index);
    boolean isLast = index == stages.size() - 1;
    if (cause == null) {
      return Ending.of(stage, !isLast);
    }
    boolean ofWholeRun = cause.stage() == StopCause.WHOLE_RUN;
    if (cause.stage() == index || (ofWholeRun && stage.cutShort)) {
      return Ending.of(cause, forcedAfter(List.of(stage)));
    }
    if (stage.cutShort) {
      return Ending.WITH_PIPELINE;
    }
    Ending own = Ending.of(stage, !isLast);
    // All had exited, and the run was stopped while it waited for their output.
    boolean stoppedLate = ofWholeRun && isLast && stages.stream().noneMatch(any -> any.cutShort);
    return stoppedLate && !own.failed() ? Ending.of(cause, forcedAfter(List.of(stage))) : own;
  }

  private Result resultOf(int index, List<Result> pipedFrom) {
    StageRun stage = stages.get(index);
    RunStreams streams = run.streams();
    Ending ending = endings.get(index);
    String escaped = stage.stage.escaped();
    byte[] stderr = streams.captured(index, Routes.STDERR);
    boolean hitLimit = ending.outcome() == Outcome.OUTPUT_LIMIT;
    return begin(stage.stage.plain(), escaped, "Command", ending, index, index, stderr)
        .forced(stage.forced)
        .truncated(hitLimit || streams.truncated(index))
        .heldOpen(streams.heldOpen(index))
        .duration(run.timeUntil(stages.size() == 1 ? 0 : stage.endedNanos))
        .pipedFrom(pipedFrom)
        .build();
  }

  private Result wholeOf(List<Result> results) {
    int last = stages.size() - 1;
    int blamed = blamedStage();
    String subject = "Command";
    Ending ending = Ending.SUCCESS;
    if (blamed != StopCause.WHOLE_RUN) {
      String program = Printable.line(stages.get(blamed).stage.argv().get(0));
      subject = "Stage " + (blamed + 1) + " of " + stages.size() + " (" + program + ")";
      ending = endings.get(blamed);
    } else if (cause != null) {
      ending = Ending.of(cause, forcedAfter(stages));
    }
    ByteArrayOutputStream stderr = new ByteArrayOutputStream();
    for (int i = 0; i <= last; i++) {
      stderr.writeBytes(run.streams().captured(i, Routes.STDERR));
    }
    return begin(
            run.pipeline().plain(),
            run.pipeline().escaped(),
            subject,
            ending,
            blamed == StopCause.WHOLE_RUN ? last : blamed,
            last,
            stderr.toByteArray())
        .forced(results.stream().anyMatch(Result::forced))
        .truncated(results.stream().anyMatch(Result::truncated))
        .heldOpen(results.stream().anyMatch(Result::heldOpen))
        .duration(run.timeUntil(0))
        .pipedFrom(results.get(last).pipedFrom())
        .stages(results)
        .build();
  }

  private int blamedStage() {
    if (cause == null || cause.outcome() != Outcome.START_FAILED) {
      for (int i = 0; i < stages.size(); i++) {
        if (!stages.get(i).cutShort && Ending.of(stages.get(i), i < stages.size() - 1).failed()) {
          return i;
        }
      }
    }
    return cause == null ? StopCause.WHOLE_RUN : cause.stage();
  }

  /** Begins a result with the status of one stage, and the pid and stdout of one. */
  private Result.Builder begin(
      String plain,
      String escaped,
      String subject,
      Ending ending,
      int statusStage,
      int outputStage,
      byte[] stderr) {
    StageRun stage = stages.get(outputStage);
    Capturing capturing = stage.stage.capturing();
    byte[] stdout = run.streams().captured(outputStage, Routes.STDOUT);
    String command = Printable.shortened(escaped, LONGEST_COMMAND);
    Result.Builder builder =
        Result.builder(plain, escaped)
            .outcome(ending.outcome())
            .summary(subject + " " + ending.phrase() + ": " + command)
            .errno(ending.errno())
            .cause(ending.cause())
            .stdout(stdout, capturing.charset(), capturing.keepFinalNewline())
            .stderr(stderr, capturing.charset(), capturing.keepFinalNewline());
    Path directory = stage.stage.directory();
    if (directory != null) {
      builder.cwd(directory);
    }
    Child child = stage.child;
    if (child != null) {
      builder.pid(child.pid());
    }
    ExitStatus status = stages.get(statusStage).status;
    if (status instanceof ExitStatus.Exited exited) {
      builder.exitCode(exited.code());
    } else if (status instanceof ExitStatus.Signaled signaled) {
      builder.signal(signaled.signal());
    }
    return builder;
  }

  private static @Nullable Duration forcedAfter(List<StageRun> stages) {
    for (StageRun stage : stages) {
      if (stage.forced) {
        return stage.stage.lifetime().grace();
      }
    }
    return null;
  }
}
