package dev.brood;

import static dev.brood.io.Port.STDOUT;
import static dev.brood.support.Failures.failureOf;
import static dev.brood.support.Runs.itemsOf;
import static dev.brood.support.Runs.resultOf;
import static dev.brood.support.Sandbox.PARENT_OF_SLEEPER;
import static dev.brood.support.Sandbox.SLEEPER;
import static dev.brood.support.Waiting.NEVER;
import static dev.brood.support.Waiting.closePromptly;
import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.io.Link;
import dev.brood.io.Output;
import dev.brood.result.CommandException;
import dev.brood.result.Outcome;
import dev.brood.result.Result;
import dev.brood.support.Pids;
import dev.brood.support.Sandbox;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What settings and results mean on commands with branches and feeders. */
class GraphSettingsTest {
  private static final Link OUT = Link.from(STDOUT);
  private static final Command CAT = Command.of("cat");

  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void inputAndStdoutStayWithTheCommandThatBranched() {
    Result result =
        resultOf(
            CAT.branch(Command.of("tr", "a", "b"), OUT)
                .input("a")
                .stdout(Output.capture().prefixed("> ")));

    assertThat(result.stdout()).isEqualTo("> a");
    assertThat(result.pipedFrom()).isEmpty();
    assertThat(result.stages()).extracting(Result::stdout).containsExactly("> a", "b");
    assertThat(result.stages().get(1).pipedFrom()).containsExactly(result.stages().get(0));
  }

  @Test
  void pipeIntoAFedCommandJoinsItsFeeder() {
    Command sorted = Command.of("sort").fedBy(Command.of("echo", "b"), OUT);

    Result result = resultOf(Command.of("echo", "a").pipe(sorted).pipe(CAT));

    assertThat(result.stdoutLines()).containsExactly("a", "b");
    assertThat(result.pipedFrom()).extracting(Result::command).containsExactly("sort");
    assertThat(result.pipedFrom().get(0).pipedFrom())
        .extracting(Result::command)
        .containsExactly("echo a", "echo b");
  }

  @Test
  void linesAndPidAreThoseOfTheCommandThatBranched() {
    Command command =
        sandbox
            .sh("echo $$")
            .branch(sandbox.sh("cat >/dev/null; echo side"), OUT)
            .stdout(Output.capture());
    Subprocess child = sandbox.start(command);

    Result result = resultOf(child);

    assertThat(result.stdout()).isEqualTo(Long.toString(child.pid()));
    assertThat(result.pid()).hasValue(child.pid());
    assertThat(itemsOf(command.lines())).singleElement().asString().containsOnlyDigits();
  }

  @Test
  void environmentDirectoryAndStderrApplyToEveryStage() {
    Command report = Command.of("sh", "-c", "echo $WORD $(pwd -P) >&2");

    Result result =
        resultOf(
            report
                .fedBy(report, OUT)
                .branch(report, OUT)
                .env("WORD", "w")
                .cwd(sandbox.directory())
                .stderr(Output.capture().prefixed("> ")));

    assertThat(result.stderrLines()).hasSize(3).containsOnly("> w " + sandbox.directory());
  }

  @Test
  void mergedStderrOfEveryStageJoinsTheMainStdout() {
    Command command =
        sandbox
            .sh("cat; echo main >&2")
            .fedBy(sandbox.sh("echo feeder >&2"), OUT)
            .pipe(CAT)
            .mergeStderr();

    assertThat(resultOf(command).stdoutLines()).containsExactlyInAnyOrder("feeder", "main");
  }

  @Test
  void mergeAfterABranchDoesNotFeedTheBranchItsOwnStderr() {
    Command command =
        Command.of("echo", "a")
            .branch(sandbox.sh("cat; echo side >&2"), OUT)
            .stdout(Output.capture())
            .mergeStderr();

    try {
      Subprocess child = command.start();
      try (child) {
        assertThat(resultOf(child).stdoutLines()).containsExactly("a", "side");
      }
    } catch (IllegalStateException refusal) {
      assertThat(refusal).hasMessageContaining("mergeStderr");
    }
  }

  @Test
  void failureOfABranchOrFeederFailsTheRunAndIsNamed() {
    Command bad = sandbox.sh("echo why >&2; exit 3");

    assertThat(List.of(Command.of("true").branch(bad, OUT), CAT.fedBy(bad, OUT)))
        .allSatisfy(
            command -> {
              CommandException failure = failureOf(command);
              assertThat(failure.result().exitCode()).hasValue(3);
              assertThat(failure.result().stderr()).isEqualTo("why");
              assertThat(failure.shortMessage()).contains("of 2 (sh)");
              assertThat(resultOf(command.unchecked()).outcome()).isEqualTo(Outcome.BAD_EXIT_CODE);
            });
  }

  @Test
  void acceptedCodesLetSideStagesExitWithZero() {
    Command command =
        sandbox.sh("exit 3").fedBy(Command.of("true"), OUT).branch(CAT, OUT).okExitCodes(3);

    assertThat(resultOf(command).exitCode()).hasValue(3);
  }

  @Test
  void runWaitsForABranchThatOutlastsTheMainCommand() {
    Command command =
        Command.of("true")
            .branch(sandbox.sh("cat; sleep 0.2; echo late"), OUT)
            .linger(Duration.ZERO);

    assertThat(resultOf(command).stages()).extracting(Result::stdout).containsExactly("", "late");
  }

  @Test
  void closeStopsTheTreeOfEveryStage() throws Exception {
    Command parent = sandbox.sh(PARENT_OF_SLEEPER);
    Subprocess child =
        sandbox.start(
            parent.fedBy(parent, OUT).branch(parent, OUT).pipe(parent).gracePeriod(NEVER));
    List<Long> pids = sandbox.awaitPids(8);

    closePromptly(child);

    assertThat(pids).allMatch(Pids::isGone);
    assertThat(failureOf(child).result().outcome()).isEqualTo(Outcome.CANCELED);
  }

  @Test
  void timeoutOrLimitOfABranchStopsTheWhole() {
    Command sleeper = sandbox.sh(SLEEPER);

    assertThat(
            failureOf(sleeper.branch(CAT.timeout(Duration.ofMillis(100)), OUT)).result().outcome())
        .isEqualTo(Outcome.TIMED_OUT);
    assertThat(
            failureOf(Command.of("yes").branch(CAT.maxBuffer(10), OUT).pipe(Command.of("wc")))
                .result()
                .outcome())
        .isEqualTo(Outcome.OUTPUT_LIMIT);
  }

  @Test
  void branchThatCannotStartLeavesNoStageRunning() throws Exception {
    Path broken = sandbox.executable("broken", "#!/no/such/interpreter\n");

    Result result =
        failureOf(sandbox.sh(SLEEPER).branch(Command.of(broken.toString()), OUT).pipe(CAT))
            .result();

    assertThat(result.outcome()).isEqualTo(Outcome.START_FAILED);
    assertThat(result.stages().stream().flatMap(stage -> stage.pid().stream().boxed()))
        .allMatch(Pids::isReaped);
  }
}
