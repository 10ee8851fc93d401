package dev.brood;

import static dev.brood.io.Port.STDERR;
import static dev.brood.io.Port.STDOUT;
import static dev.brood.support.Runs.resultOf;
import static dev.brood.support.Samples.FLOOD;
import static dev.brood.support.Samples.FLOOD_SUM;
import static dev.brood.support.Samples.UPPER_CASE;
import static dev.brood.support.Samples.sumOf;
import static dev.brood.support.Samples.throwing;
import static dev.brood.support.Sandbox.PARENT_OF_SLEEPER;
import static dev.brood.support.Sandbox.SLEEPER;
import static dev.brood.support.Sandbox.UNTIL_GO;
import static dev.brood.support.Waiting.closePromptly;
import static dev.brood.support.Waiting.promptly;
import static dev.brood.support.Waiting.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.brood.io.Input;
import dev.brood.io.Link;
import dev.brood.io.Output;
import dev.brood.result.CommandException;
import dev.brood.result.Outcome;
import dev.brood.result.Result;
import dev.brood.support.Pids;
import dev.brood.support.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Pipes between processes that already run. */
class JointTest {
  private static final Link OUT = Link.from(STDOUT);

  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void floodPassesFromItsFirstUnreadByteAndTheResultIsThatOfAPipeline() throws Exception {
    Subprocess source = source("printf x; echo a >&2; " + FLOOD);
    assertThat(source.stdout().read()).isEqualTo('x');

    Result result = promptly(Joint.of(source, target("md5sum; echo b >&2"))::await);

    assertThat(result.stdout()).isEqualTo(FLOOD_SUM);
    assertThat(result.stderr()).isEqualTo("a\nb");
    assertThat(result.stages()).hasSize(2);
    assertThat(result.pipedFrom()).containsExactly(resultOf(source));
  }

  @Test
  void sourceThatHasEndedStillGivesItsOutput() {
    Subprocess source = source("echo a");
    resultOf(source);

    assertThat(promptly(Joint.of(source, target("cat"))::await).stdout()).isEqualTo("a");
  }

  @Test
  void everyTargetGetsTheSameBytesOfEverySource() {
    List<Subprocess> targets =
        List.of(target("md5sum"), target("sleep 0.2; md5sum"), target("wc -l"), target("true"));

    List<String> lines =
        promptly(Joint.of(List.of(source(FLOOD), source(FLOOD)), targets, OUT)::await)
            .stdoutLines();

    assertThat(lines).containsExactly(lines.get(0), lines.get(0), "3000000");
  }

  @Test
  void linkChoosesThePortAndATransform() {
    Subprocess source = sandbox.start(sandbox.sh("echo out; printf err >&2").stderr(Output.pipe()));

    assertThat(
            promptly(
                    Joint.of(
                            List.of(source),
                            List.of(target("cat")),
                            Link.from(STDERR).through(UPPER_CASE))
                        ::await)
                .stdout())
        .isEqualTo("ERR");
  }

  @Test
  void sourcesGetSigpipeWhenNoTargetTakesMoreAndHaveNotFailed() {
    Joint joint =
        Joint.of(
            List.of(source("exec yes"), source("yes; exit")),
            List.of(target("head -n1"), target("head -n2")),
            OUT);

    assertThat(promptly(joint::await).stdoutLines()).containsExactly("y", "y", "y");
  }

  @Test
  void firstFailureDecidesAndIsThrownUnlessUnchecked() {
    Joint joint = Joint.of(source("exit 3"), target("cat; exit 4"));
    Subprocess unchecked = sandbox.start(sandbox.sh("exit 5").stdout(Output.pipe()).unchecked());

    assertThat(failureOfJoint(joint).result().exitCode()).hasValue(3);
    assertThat(promptly(Joint.of(unchecked, target("cat"))::await).exitCode()).hasValue(5);
  }

  @Test
  void timeoutOfTheSourceOnlyEndsTheInputOfTheTarget() {
    Subprocess source =
        sandbox.start(sandbox.sh(SLEEPER).stdout(Output.pipe()).timeout(Duration.ofMillis(100)));

    Result result = failureOfJoint(Joint.of(source, target("cat; echo ended"))).result();

    assertThat(result.stages())
        .extracting(Result::outcome)
        .containsExactly(Outcome.TIMED_OUT, Outcome.SUCCEEDED);
    assertThat(result.stdout()).isEqualTo("ended");
  }

  @Test
  void transformThatThrowsIsTheCause() {
    IOException broken = new IOException("broken");

    assertThat(
            failureOfJoint(
                Joint.of(
                    List.of(source("exec yes")),
                    List.of(target("cat")),
                    OUT.through(throwing(broken)))))
        .cause()
        .isSameAs(broken);
  }

  @Test
  void interruptStopsEverySideAndKeepsTheFlag() throws Exception {
    Joint joint = Joint.of(source(PARENT_OF_SLEEPER), target(PARENT_OF_SLEEPER));
    List<Long> pids = sandbox.awaitPids(4);

    Thread.currentThread().interrupt();
    CommandException failure = assertThrows(CommandException.class, joint::await);

    assertThat(Thread.interrupted()).isTrue();
    assertThat(failure.result().outcome()).isEqualTo(Outcome.CANCELED);
    assertThat(pids).allMatch(Pids::isGone);
  }

  @Test
  void unpipingInMidFloodAndJoiningAnewLosesNothing() throws Exception {
    Subprocess source = source(FLOOD);
    Subprocess first = target("cat >first");
    Joint joint = Joint.of(source, first);
    sandbox.awaitFile("first");
    until("bytes flow", () -> Files.size(sandbox.path("first")) > 0);

    closePromptly(joint::unpipe);
    first.stdin().close();
    resultOf(first);

    assertThat(promptly(Joint.of(source, target("cat first - | md5sum"))::await).stdout())
        .isEqualTo(FLOOD_SUM);
  }

  @Test
  void unpipingFromATargetThatDoesNotReadIsPromptAndLosesNothing() throws Exception {
    Subprocess source = source(FLOOD);
    Subprocess target = target("dd bs=1 count=1 2>&-; touch flowing; " + UNTIL_GO + "cat");
    Joint joint = Joint.of(source, target);
    sandbox.awaitFile("flowing");

    closePromptly(joint::unpipe);
    byte[] rest = promptly(source.stdout()::readAllBytes);
    sandbox.go();
    target.stdin().write(rest);
    target.stdin().close();

    assertThat(sumOf(resultOf(target).stdoutBytes())).isEqualTo(FLOOD_SUM);
  }

  @Test
  void repeatedUnpipingGivesEachTargetEveryByteOnce() {
    Subprocess source = source(FLOOD + "; " + UNTIL_GO);
    List<Subprocess> targets = List.of(target("md5sum"), target("cat | md5sum"));

    for (int i = 0; i < 200; i++) {
      closePromptly(Joint.of(List.of(source), targets, OUT)::unpipe);
    }
    Joint last = Joint.of(List.of(source), targets, OUT);

    assertThat(
            promptly(
                    () -> {
                      sandbox.go();
                      return last.await();
                    })
                .stdoutLines())
        .containsExactly(FLOOD_SUM, FLOOD_SUM);
  }

  @Test
  void portWithoutAnOpenPipeOrInAnotherJointIsRefusedAndNothingIsTaken() throws Exception {
    Subprocess plain = sandbox.start(sandbox.sh(SLEEPER));
    Subprocess source = source(UNTIL_GO + "echo a");
    Subprocess target = target("cat");
    Subprocess otherSource = source("echo b");
    Subprocess otherTarget = target("cat");
    Joint joint = Joint.of(source, target);

    assertThatIllegalStateException().isThrownBy(() -> Joint.of(plain, otherTarget));
    assertThatIllegalStateException().isThrownBy(() -> Joint.of(otherSource, plain));
    assertThatIllegalStateException().isThrownBy(() -> Joint.of(source, otherTarget));
    assertThatIllegalStateException().isThrownBy(() -> Joint.of(otherSource, target));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Joint.of(List.of(), List.of(otherTarget), OUT));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Joint.of(List.of(otherSource), List.of(), OUT));
    sandbox.go();

    assertThat(promptly(joint::await).stdout()).isEqualTo("a");
    assertThat(promptly(Joint.of(otherSource, otherTarget)::await).stdout()).isEqualTo("b");
  }

  private Subprocess source(String script) {
    return sandbox.start(sandbox.sh(script).stdout(Output.pipe()));
  }

  private Subprocess target(String script) {
    return sandbox.start(sandbox.sh(script).stdin(Input.pipe()));
  }

  private static CommandException failureOfJoint(Joint joint) {
    return promptly(() -> assertThrows(CommandException.class, joint::await));
  }
}
