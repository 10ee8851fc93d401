package dev.brood;

import static dev.brood.support.Failures.failureOf;
import static dev.brood.support.Sandbox.PARENT_OF_SLEEPER;
import static dev.brood.support.Sandbox.SLEEPER;
import static dev.brood.support.Sandbox.UNTIL_GO;
import static dev.brood.support.Waiting.closePromptly;
import static dev.brood.support.Waiting.inBackground;
import static dev.brood.support.Waiting.promptly;
import static dev.brood.support.Waiting.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.brood.os.Capability;
import dev.brood.os.Signal;
import dev.brood.result.Outcome;
import dev.brood.result.Result;
import dev.brood.support.Pids;
import dev.brood.support.Programs;
import dev.brood.support.Sandbox;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@link Subprocess#kill}, and what a started child tells of itself. */
class KillTest {
  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void startedChildKnowsItsPidAndWhetherItRuns() throws Exception {
    Subprocess child = sandbox.start(sandbox.sh("echo $$ >>pids; " + UNTIL_GO));

    assertThat(sandbox.awaitPids(1)).containsExactly(child.pid());
    assertThat(child.isAlive()).isTrue();

    sandbox.go();
    until("the child has ended", () -> !child.isAlive());
    assertThat(child.await().pid()).hasValue(child.pid());
  }

  @Test
  void killEndsAChildThatAnotherThreadWaitsForAndALateKillDoesNothing() throws Exception {
    Subprocess child = sandbox.start(sandbox.sh(SLEEPER).unchecked());
    CompletableFuture<Result> waiter = inBackground(child::await);
    sandbox.awaitSleepers(1);

    assertThat(child.kill(Signal.TERM)).isTrue();

    Result result = promptly(waiter::get);
    assertThat(result.outcome()).isEqualTo(Outcome.SIGNALED);
    assertThat(result.signal()).contains(Signal.TERM);
    assertThat(result.exitCode()).isEmpty();
    assertThat(child.kill(Signal.KILL)).isFalse();
    assertThat(child.await()).isSameAs(result);
  }

  @Test
  void killReachesDescendants() throws Exception {
    Subprocess child = sandbox.start(sandbox.sh(PARENT_OF_SLEEPER));
    List<Long> pids = sandbox.awaitPids(2);

    assertThat(child.kill(Signal.KILL)).isTrue();

    until("the tree is gone", () -> pids.stream().allMatch(Pids::isGone));
    assertThat(failureOf(child).result().forced()).isFalse();
  }

  @Test
  void lateKillSparesWhatTheChildLeftBehind() throws Exception {
    String script = "(" + UNTIL_GO + ": >survived) >/dev/null 2>&1 & echo $! >>pids";
    Subprocess child = sandbox.start(sandbox.sh(script));
    child.await();

    assertThat(child.kill(Signal.KILL)).isFalse();
    closePromptly(child);

    sandbox.go();
    sandbox.awaitFile("survived");
  }

  @Test
  void noSigkillFollowsAKill() throws Exception {
    String script = "trap '' TERM; : >ready; " + UNTIL_GO + "sleep 0.2; echo survived";
    Subprocess child = sandbox.start(sandbox.sh(script).gracePeriod(Duration.ZERO));
    sandbox.awaitFile("ready");

    assertThat(child.kill(Signal.TERM)).isTrue();
    sandbox.go();

    assertThat(promptly(child::await).stdout()).isEqualTo("survived");
  }

  @Test
  void childThatHandlesTheSignalDecidesItsOwnExitCode() {
    String script = "trap 'exit 9' TERM; : >ready; while :; do sleep 0.02; done";
    Subprocess child = sandbox.start(sandbox.sh(script));
    sandbox.awaitFile("ready");

    child.kill(Signal.TERM);

    Result result = failureOf(child).result();
    assertThat(result.outcome()).isEqualTo(Outcome.BAD_EXIT_CODE);
    assertThat(result.exitCode()).hasValue(9);
  }

  @Test
  void anySignalCanBeSentOrIsRefusedWithWhatItNeeds() throws Exception {
    Subprocess child = sandbox.start(sandbox.sh(SLEEPER));
    sandbox.awaitSleepers(1);

    if (!Brood.capabilities().contains(Capability.ANY_SIGNAL)) {
      assertThatThrownBy(() -> child.kill(Signal.STOP))
          .isInstanceOf(UnsupportedOperationException.class)
          .hasMessageContaining(Capability.ANY_SIGNAL.requirement());
      return;
    }
    child.kill(Signal.STOP);
    until("the child is paused", () -> Pids.isPaused(child.pid()));
    assertThat(child.isAlive()).isTrue();
    child.kill(Signal.CONT);
    until("the child goes on", () -> !Pids.isPaused(child.pid()));
    child.kill(Signal.USR2);
    assertThat(failureOf(child).result().signal()).contains(Signal.USR2);
  }

  @Test
  void signalArrivesOnceThoughThereAreSeveralWaysToFindTheChild() throws Exception {
    Programs.require("perl");
    // Real-time signals are queued, not merged, so a second delivery cannot hide behind the first.
    String counter =
        "use POSIX; sigaction(40, POSIX::SigAction->new(sub { $n++ })); open F, '>ready';"
            + " select undef, undef, undef, 0.02 until $n && -e 'go'; print $n";
    Subprocess child = sandbox.start(Command.of("perl", "-e", counter).cwd(sandbox.directory()));
    sandbox.awaitFile("ready");

    if (Brood.capabilities().contains(Capability.ANY_SIGNAL)) {
      child.kill(Signal.of(40));
      sandbox.go();
      assertThat(promptly(child::await).stdout()).isEqualTo("1");
    } else {
      assertThatThrownBy(() -> child.kill(Signal.of(40)))
          .isInstanceOf(UnsupportedOperationException.class);
    }
  }

  @Test
  void killThatRacesWithTheExitGivesOneOfTheTwoEndings() {
    for (int i = 0; i < 50; i++) {
      Subprocess child = sandbox.start(sandbox.sh("exit 3"));

      boolean sent = child.kill(Signal.KILL);

      Result result = failureOf(child).result();
      if (sent && result.signal().isPresent()) {
        assertThat(result.signal()).contains(Signal.KILL);
      } else {
        assertThat(result.exitCode()).hasValue(3);
      }
    }
  }
}
