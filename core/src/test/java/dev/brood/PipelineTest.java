package dev.brood;

import static dev.brood.support.Failures.failureOf;
import static dev.brood.support.Sandbox.PARENT_OF_SLEEPER;
import static dev.brood.support.Sandbox.SLEEPER;
import static dev.brood.support.Sandbox.UNTIL_GO;
import static dev.brood.support.Waiting.NEVER;
import static dev.brood.support.Waiting.closePromptly;
import static dev.brood.support.Waiting.promptly;
import static dev.brood.support.Waiting.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.brood.io.Output;
import dev.brood.os.Capability;
import dev.brood.os.Signal;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Commands joined by pipes. */
class PipelineTest {
  private static final Command CAT = Command.of("cat");

  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void inputGoesToTheFirstStageAndEachResultLeadsToTheOneBefore() {
    Result result = Brood.command("sort | uniq | tr a-z A-Z").input("b\na\nb\n").run();

    assertThat(result.stdoutLines()).containsExactly("A", "B");
    assertThat(result.escapedCommand()).isEqualTo("sort | uniq | tr a-z A-Z");
    assertThat(result.stages())
        .extracting(Result::command)
        .containsExactly("sort", "uniq", "tr a-z A-Z");
    assertThat(result.pid()).isEqualTo(result.stages().get(2).pid());
    assertThat(result.pipedFrom()).extracting(Result::command).containsExactly("uniq");
    Result middle = result.pipedFrom().get(0);
    assertThat(middle.pipedFrom()).extracting(Result::command).containsExactly("sort");
    assertThat(middle.pipedFrom().get(0).pipedFrom()).isEmpty();
  }

  @Test
  void stagesShareOneKernelPipeWhereTheEngineCan() {
    Command pipeline =
        Brood.command("readlink /proc/self/fd/1").pipe(sandbox.sh("cat; readlink /proc/self/fd/0"));

    List<String> ends = pipeline.run().stdoutLines();

    assertThat(ends).hasSize(2);
    assertThat(ends.get(0).equals(ends.get(1)))
        .isEqualTo(Brood.capabilities().contains(Capability.KERNEL_PIPES));
  }

  @Test
  void whatFlowsBetweenStagesIsNotLimited() {
    Command pipeline = Brood.command("head -c 20000000 /dev/zero | cat | wc -c").maxBuffer(100);

    assertThat(promptly(pipeline::run).stdout()).isEqualTo("20000000");
  }

  @Test
  void failingFirstStageFailsThePipelineAndIsNamed() {
    CommandException failure = failureOf(Brood.command("false | cat"));

    assertThat(failure.shortMessage())
        .isEqualTo("Stage 1 of 2 (false) failed with exit code 1: false | cat");
    assertThat(failure.result().exitCode()).hasValue(1);
    assertThat(failure.result().stages())
        .extracting(Result::outcome)
        .containsExactly(Outcome.BAD_EXIT_CODE, Outcome.SUCCEEDED);
  }

  @Test
  void failureHasTheLastStdoutAndEveryStderrInTheOrderOfTheStages() {
    Command first = sandbox.sh(UNTIL_GO + "echo one >&2; echo data; exit 3");
    Command second = sandbox.sh("echo two >&2; : >go; cat");

    Result result = failureOf(first.pipe(second)).result();

    assertThat(result.stdout()).isEqualTo("data");
    assertThat(result.stderrLines()).containsExactly("one", "two");
    assertThat(result.stages()).extracting(Result::stderr).containsExactly("one", "two");
  }

  @Test
  void everyStageThatFailedIsInTheMessage() {
    assertThat(failureOf(sandbox.sh("exit 3").pipe(sandbox.sh("cat; exit 4"))))
        .hasMessageContainingAll("exit code 3", "exit code 4");
  }

  @ParameterizedTest
  @ValueSource(strings = {"yes | head -n1", "yes | cat | head -n1", "sh -c 'yes; exit' | head -n1"})
  void stageEndedByABrokenPipeHasNotFailed(String line) {
    Result result = promptly(Command.parse(line)::run);

    assertThat(result.stdout()).isEqualTo("y");
    assertThat(result.exitCode()).hasValue(0);
    assertThat(result.stages()).noneMatch(Result::failed);
  }

  @Test
  void stageThatFailedIsBlamedAndNotTheOneWhosePipeItBroke() {
    assertThat(failureOf(Brood.command("yes | false")).shortMessage())
        .isEqualTo("Stage 2 of 2 (false) failed with exit code 1: yes | false");
  }

  @Test
  void brokenPipeIsNoExcuseForTheLastStage() {
    assertThat(failureOf(CAT.pipe(sandbox.sh("exit 141"))).result().exitCode()).hasValue(141);
  }

  @Test
  void runLastsUntilEveryStageHasEnded() throws Exception {
    Subprocess child = sandbox.start(sandbox.sh(UNTIL_GO + "exit 3").pipe(Command.of("true")));
    until("the last stage has ended", () -> Pids.isGone(child.pid()));

    assertThat(child.isAlive()).isTrue();
    sandbox.go();

    assertThat(failureOf(child).result().exitCode()).hasValue(3);
  }

  @Test
  void eachStageKeepsItsSettingsAndLaterOnesApplyToAll() {
    Command show = Command.shell("cat; echo $OWN $ALL $(pwd -P)");
    Command first = show.env("OWN", "1").cwd(sandbox.directory());
    Command second = show.env("OWN", "2").cwd(Path.of("/"));

    assertThat(first.pipe(second).env("ALL", "x").run().stdoutLines())
        .containsExactly("1 x " + sandbox.directory(), "2 x /");
  }

  @Test
  void pipelinesJoinIntoOne() {
    Result result = Brood.command("echo a | cat").pipe(Brood.command("cat | tr a b")).run();

    assertThat(result.stdout()).isEqualTo("b");
    assertThat(result.stages()).hasSize(4);
  }

  @Test
  void mergeOnAStageFeedsThePipeAndOnThePipelineBypassesIt() {
    Command complain = sandbox.sh("echo err >&2");
    Command upper = Brood.command("tr a-z A-Z");

    assertThat(complain.mergeStderr().pipe(upper).run().stdout()).isEqualTo("ERR");
    assertThat(complain.pipe(upper).mergeStderr().run().stdout()).isEqualTo("err");
  }

  @Test
  void acceptedCodesLetEarlierStagesExitWithZero() {
    assertThat(Brood.command("echo a | grep b").okExitCodes(1).run().exitCode()).hasValue(1);
    assertThat(Brood.command("false | grep b").okExitCodes(1).run().exitCode()).hasValue(1);
    assertThat(failureOf(Brood.command("echo a | grep a").okExitCodes(1)).result().exitCode())
        .hasValue(0);
  }

  @Test
  void pipelineThrowsUnlessEachStageThatFailedIsUnchecked() {
    Command fails = Command.of("false");

    assertThat(fails.unchecked().pipe(CAT).run().failed()).isTrue();
    assertThat(fails.pipe(fails).unchecked().run().failed()).isTrue();
    assertThatThrownBy(fails.pipe(CAT.unchecked())::run).isInstanceOf(CommandException.class);
    assertThatThrownBy(fails.unchecked().pipe(fails)::run).isInstanceOf(CommandException.class);
    assertThatThrownBy(fails.pipe(fails.unchecked())::run).isInstanceOf(CommandException.class);
  }

  @Test
  void shortestTimeoutStopsAllStages() {
    Command sleeper = sandbox.sh(SLEEPER);
    Command pipeline =
        sleeper.timeout(NEVER).pipe(sleeper.timeout(Duration.ofMillis(100))).pipe(sleeper);

    Result result = failureOf(pipeline).result();

    assertThat(result.outcome()).isEqualTo(Outcome.TIMED_OUT);
    assertThat(result.stages()).allMatch(stage -> Pids.isReaped(stage.pid().orElseThrow()));
  }

  @Test
  void closeAndKillReachTheTreeOfEveryStage() throws Exception {
    Command pipeline = sandbox.sh(PARENT_OF_SLEEPER).pipe(sandbox.sh(PARENT_OF_SLEEPER));
    Subprocess closed = sandbox.start(pipeline);
    List<Long> ofClosed = sandbox.awaitPids(4);
    Subprocess killed = sandbox.start(pipeline);
    List<Long> all = sandbox.awaitPids(8);

    closePromptly(closed);
    assertThat(ofClosed).allMatch(Pids::isGone);

    assertThat(killed.kill(Signal.KILL)).isTrue();
    until("all are gone", () -> all.stream().allMatch(Pids::isGone));
  }

  @Test
  void stageThatCannotStartIsNamedAndLeavesNoOtherRunning() throws Exception {
    // Only the attempt to run this script shows its fault, and by then the first stage is running.
    Path script = sandbox.executable("tool", "#!/no/such/interpreter\n");

    CommandException failure =
        failureOf(sandbox.sh(SLEEPER).pipe(Command.of(script.toString())).pipe(CAT));

    assertThat(failure.result().outcome()).isEqualTo(Outcome.START_FAILED);
    assertThat(failure.result().errno()).contains("ENOENT");
    assertThat(failure.shortMessage()).contains("Stage 2 of 3", "/no/such/interpreter");
    assertThat(failure.result().stages())
        .allMatch(stage -> stage.pid().stream().allMatch(Pids::isReaped));
    assertThat(sandbox.pids()).allMatch(Pids::isReaped);
  }

  @Test
  void pipeIsRefusedWhereTheStreamIsTaken() {
    assertThatIllegalArgumentException().isThrownBy(() -> CAT.stdout(Output.discard()).pipe(CAT));
    assertThatIllegalArgumentException().isThrownBy(() -> CAT.pipe(CAT.input("x")));
  }
}
