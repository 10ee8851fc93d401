package dev.brood;

import static dev.brood.support.Failures.failureOf;
import static dev.brood.support.Sandbox.SLEEPER;
import static dev.brood.support.Waiting.NEVER;
import static dev.brood.support.Waiting.PATIENCE;
import static dev.brood.support.Waiting.closePromptly;
import static dev.brood.support.Waiting.inBackground;
import static dev.brood.support.Waiting.promptly;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.brood.io.Input;
import dev.brood.io.Output;
import dev.brood.os.Capability;
import dev.brood.os.Signal;
import dev.brood.result.Result;
import dev.brood.support.Sandbox;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@link Input#pipe()} and {@link Output#pipe()}. */
class OpenPipesTest {
  private static final Command CAT = Command.of("cat").stdin(Input.pipe()).stdout(Output.pipe());

  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void dialogueNeedsNoFlushAndEndsWhenInputIsClosed() throws Exception {
    Subprocess child = sandbox.start(CAT);

    for (int value : new int[] {'a', 0, 0xff}) {
      child.stdin().write(value);
      assertThat(promptly(() -> child.stdout().read())).isEqualTo(value);
    }
    child.stdin().close();

    assertThat(promptly(() -> child.stdout().read())).isEqualTo(-1);
    assertThat(promptly(child::await).stdout()).isEmpty();
    assertThatIOException().isThrownBy(() -> child.stdin().write(1));
  }

  @Test
  void largeTransferArrivesExactly() {
    byte[] bytes = new byte[5_000_000];
    new Random(1).nextBytes(bytes);
    Subprocess child = sandbox.start(CAT);

    CompletableFuture<Integer> writer = inBackground(() -> writeAndClose(child, bytes));

    assertThat(Arrays.mismatch(promptly(child.stdout()::readAllBytes), bytes)).isNegative();
    assertThat(writer).succeedsWithin(PATIENCE);
  }

  @Test
  void outputStaysReadableAfterTheRunHasEnded() {
    Subprocess child =
        sandbox.start(
            sandbox.sh("echo out; echo err >&2").stdout(Output.pipe()).stderr(Output.pipe()));

    Result result = promptly(child::await);
    closePromptly(child);

    assertThat(result.truncated()).isFalse();
    assertThat(textOf(child.stdout())).isEqualTo("out\n");
    assertThat(textOf(child.stderr())).isEqualTo("err\n");
  }

  @Test
  void childIsHeldBackWhileNobodyReads() {
    Command command = Brood.command("head -c 50000000 /dev/zero").stdout(Output.pipe());

    Subprocess child = sandbox.start(command.timeout(Duration.ofMillis(500)).gracePeriod(NEVER));

    assertThat(failureOf(child).result().signal()).contains(Signal.TERM);
    assertThat(promptly(child.stdout()::readAllBytes).length).isLessThan(10_000_000);
  }

  @Test
  void closingTheOutputEarlyGivesTheChildSigpipe() throws Exception {
    Subprocess child = sandbox.start(Command.of("yes").stdout(Output.pipe()));
    assertThat(child.stdout().read()).isEqualTo('y');

    child.stdout().close();

    Result result = failureOf(child).result();
    if (Brood.capabilities().contains(Capability.EXACT_EXIT_STATUS)) {
      assertThat(result.signal()).contains(Signal.PIPE);
    } else {
      assertThat(result.exitCode()).hasValue(141);
    }
  }

  @Test
  void closingTheOutputEarlyLeavesOtherTargetsWhole() throws Exception {
    Subprocess child =
        sandbox.start(Brood.command("seq 300000").stdout(Output.pipe(), Output.capture()));
    assertThat(child.stdout().read()).isEqualTo('1');

    child.stdout().close();

    assertThat(promptly(child::await).stdoutLines().size()).isEqualTo(300_000);
  }

  @Test
  void outputEndsWhenTheChildClosesItThoughItRunsOn() {
    Subprocess child =
        sandbox.start(sandbox.sh("echo all; exec >&-; " + SLEEPER).stdout(Output.pipe()));

    assertThat(textOf(child.stdout())).isEqualTo("all\n");
    assertThat(child.isAlive()).isTrue();
  }

  @Test
  void outputEndsAfterTheLingerThoughADescendantHoldsIt() {
    Command command = sandbox.sh("sleep 300 & echo $! >>pids; echo ok").stdout(Output.pipe());

    assertThat(textOf(sandbox.start(command.linger(Duration.ZERO)).stdout())).isEqualTo("ok\n");
  }

  @Test
  void runEndsThoughItsInputWasNeverClosedAndThenRefusesWrites() {
    Subprocess child = sandbox.start(Command.of("true").stdin(Input.pipe()));

    assertThat(promptly(child::await).exitCode()).hasValue(0);
    assertThatIOException().isThrownBy(() -> child.stdin().write(1));
  }

  @Test
  void closeReleasesABlockedReaderAndWriter() throws Exception {
    String script = "head -c 1 >/dev/null; " + SLEEPER;
    Subprocess child = sandbox.start(sandbox.sh(script).stdin(Input.pipe()).stdout(Output.pipe()));
    CompletableFuture<Integer> reader = inBackground(() -> child.stdout().read());
    CompletableFuture<Integer> writer = inBackground(() -> writeAndClose(child, new byte[8 << 20]));
    sandbox.awaitSleepers(1);

    closePromptly(child);

    assertThat(reader).succeedsWithin(PATIENCE).isEqualTo(-1);
    assertThatThrownBy(() -> promptly(writer::get)).hasCauseInstanceOf(IOException.class);
  }

  @Test
  void interruptReleasesAReaderAndKeepsTheFlag() {
    Subprocess child = sandbox.start(CAT);

    assertThat(flagAfterInterrupted(() -> child.stdout().read())).isTrue();
  }

  @Test
  void interruptReleasesAWriterAndKeepsTheFlag() {
    Subprocess child = sandbox.start(sandbox.sh(SLEEPER).stdin(Input.pipe()));

    assertThat(flagAfterInterrupted(() -> writeAndClose(child, new byte[8 << 20]))).isTrue();
  }

  @Test
  void stderrOfAllStagesIsOneStream() {
    Command pipeline = sandbox.sh("echo first >&2").pipe(sandbox.sh("cat; echo second >&2"));

    Subprocess child = sandbox.start(pipeline.stderr(Output.pipe()));

    assertThat(textOf(child.stderr()).lines()).containsExactlyInAnyOrder("first", "second");
  }

  @Test
  void streamsThatWereNotAskedForSayHowToGetThem() {
    Subprocess child = sandbox.start(Command.of("true"));

    assertThatIllegalStateException().isThrownBy(child::stdin).withMessageContaining("Input.pipe");
    assertThatIllegalStateException()
        .isThrownBy(child::stdout)
        .withMessageContaining("Output.pipe");
    assertThatIllegalStateException()
        .isThrownBy(child::stderr)
        .withMessageContaining("Output.pipe");
  }

  @Test
  void pipesAreRefusedWhereNobodyCouldUseThem() {
    Command base = sandbox.sh(": >ran");

    for (Command command :
        List.of(base.stdin(Input.pipe()), base.stdout(Output.pipe()), base.stderr(Output.pipe()))) {
      assertThatIllegalStateException().isThrownBy(command::run).withMessageContaining("start()");
      assertThatIllegalStateException().isThrownBy(command::runAsync);
      assertThatIllegalStateException().isThrownBy(command::lines);
    }
    assertThat(sandbox.path("ran")).doesNotExist();
  }

  private static boolean flagAfterInterrupted(Callable<Integer> blocking) {
    return promptly(
        () -> {
          Thread.currentThread().interrupt();
          assertThatIOException().isThrownBy(blocking::call);
          return Thread.interrupted();
        });
  }

  private static int writeAndClose(Subprocess child, byte[] bytes) throws IOException {
    try (OutputStream stdin = child.stdin()) {
      stdin.write(bytes);
    }
    return bytes.length;
  }

  private static String textOf(InputStream stream) {
    return new String(promptly(stream::readAllBytes), UTF_8);
  }
}
