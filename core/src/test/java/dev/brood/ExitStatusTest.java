package dev.brood;

import static dev.brood.support.Failures.failureOf;
import static dev.brood.support.Waiting.PATIENCE;
import static dev.brood.support.Waiting.inBackground;
import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.os.Capability;
import dev.brood.os.Signal;
import dev.brood.result.CommandException;
import dev.brood.result.Outcome;
import dev.brood.result.Result;
import dev.brood.support.Sandbox;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How a child's end becomes a result. */
class ExitStatusTest {
  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void successHasItsCodeAndNoSignOfTrouble() {
    Result result = sandbox.sh("echo $$").run();

    assertThat(result.outcome()).isEqualTo(Outcome.SUCCEEDED);
    assertThat(result.failed()).isFalse();
    assertThat(result.exitCode()).hasValue(0);
    assertThat(result.pid()).hasValue(Long.parseLong(result.stdout()));
    assertThat(result.signal()).isEmpty();
    assertThat(result.errno()).isEmpty();
    assertThat(result.cause()).isEmpty();
    assertThat(result.forced()).isFalse();
    assertThat(result.truncated()).isFalse();
    assertThat(result.heldOpen()).isFalse();
    assertThat(result.pipedFrom()).isEmpty();
    assertThat(result.stages()).containsExactly(result);
  }

  @Test
  void durationSpansTheRun() {
    long start = System.nanoTime();
    Result result = Brood.run("sleep 0.1");

    assertThat(result.duration())
        .isBetween(Duration.ofMillis(100), Duration.ofNanos(System.nanoTime() - start));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 15, 125, 126, 127, 128, 137, 141, 143, 255})
  void exitCodeIsNeverTakenForASignalOrAFailedStart(int code) {
    Result result = failureOf(sandbox.sh("exit " + code)).result();

    assertThat(result.outcome()).isEqualTo(Outcome.BAD_EXIT_CODE);
    assertThat(result.failed()).isTrue();
    assertThat(result.exitCode()).hasValue(code);
    assertThat(result.signal()).isEmpty();
    assertThat(result.errno()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"TERM", "KILL", "SEGV", "PIPE", "34"})
  void deathBySignalIsReportedAsExactlyAsTheEngineCan(String name) {
    Signal signal = Signal.of(name);
    Result result = failureOf(sandbox.sh("ulimit -c 0; kill -" + name + " $$")).result();

    if (Brood.capabilities().contains(Capability.EXACT_EXIT_STATUS)) {
      assertThat(result.outcome()).isEqualTo(Outcome.SIGNALED);
      assertThat(result.signal()).contains(signal);
      assertThat(result.exitCode()).isEmpty();
    } else {
      assertThat(result.outcome()).isEqualTo(Outcome.BAD_EXIT_CODE);
      assertThat(result.exitCode()).hasValue(128 + signal.number());
    }
    assertThat(result.forced()).isFalse();
  }

  @Test
  void concurrentRunsEachGetTheirOwnCodeAndOutput() {
    Command command = sandbox.sh("echo $ID; echo e$ID >&2; exit 3").unchecked();
    List<CompletableFuture<Integer>> threads = new ArrayList<>();
    for (int thread = 0; thread < 8; thread++) {
      String prefix = thread + ".";
      threads.add(inBackground(() -> countCorrectRuns(command, prefix, 40)));
    }

    assertThat(threads.stream().map(CompletableFuture::join)).containsOnly(40);
  }

  @Test
  void uncheckedReturnsTheFailureWithItsOutput() {
    Result result = sandbox.sh("echo out; echo err >&2; exit 3").unchecked().run();

    assertThat(result.exitCode()).hasValue(3);
    assertThat(result.stdout()).isEqualTo("out");
    assertThat(result.stderr()).isEqualTo("err");
  }

  @Test
  void acceptedCodeSucceeds() {
    Result result = sandbox.sh("exit 1").okExitCodes(0, 1).run();

    assertThat(result.outcome()).isEqualTo(Outcome.SUCCEEDED);
    assertThat(result.exitCode()).hasValue(1);
  }

  @Test
  void zeroFailsUnlessItIsAmongTheAcceptedCodes() {
    Result result = failureOf(Command.of("true").okExitCodes(0).okExitCodes(1)).result();

    assertThat(result.outcome()).isEqualTo(Outcome.BAD_EXIT_CODE);
    assertThat(result.exitCode()).hasValue(0);
  }

  @Test
  void futureGivesTheResult() {
    assertThat(Brood.command("echo hi").runAsync())
        .succeedsWithin(PATIENCE)
        .extracting(Result::stdout)
        .isEqualTo("hi");
  }

  @Test
  void futureFailsWhereRunWouldThrow() {
    for (Command command : List.of(Command.of("false"), Command.of("no-such-program"))) {
      assertThat(command.runAsync())
          .failsWithin(PATIENCE)
          .withThrowableOfType(ExecutionException.class)
          .withCauseInstanceOf(CommandException.class);
      assertThat(command.unchecked().runAsync()).succeedsWithin(PATIENCE).matches(Result::failed);
    }
  }

  private static int countCorrectRuns(Command command, String prefix, int runs) {
    for (int i = 0; i < runs; i++) {
      Result result = command.env("ID", prefix + i).run();
      assertThat(result.exitCode()).hasValue(3);
      assertThat(result.stdout()).isEqualTo(prefix + i);
      assertThat(result.stderr()).isEqualTo("e" + prefix + i);
    }
    return runs;
  }
}
