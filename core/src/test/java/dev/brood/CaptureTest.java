package dev.brood;

import static dev.brood.support.Failures.failureOf;
import static dev.brood.support.Waiting.NEVER;
import static dev.brood.support.Waiting.promptly;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.io.Output;
import dev.brood.result.Outcome;
import dev.brood.result.Result;
import dev.brood.support.Pids;
import dev.brood.support.Sandbox;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Output that is kept for the result, and its limit. */
class CaptureTest {
  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void streamsAreCapturedApart() {
    Result result = sandbox.sh("echo a; echo b >&2; echo c; echo d >&2").run();

    assertThat(result.stdout()).isEqualTo("a\nc");
    assertThat(result.stderr()).isEqualTo("b\nd");
    assertThat(result.stdoutLines()).containsExactly("a", "c");
    assertThat(result.stderrLines()).containsExactly("b", "d");
    assertThat(result.stderrBytes()).isEqualTo("b\nd\n".getBytes(UTF_8));
  }

  @Test
  void oneFinalNewlineIsRemovedFromTheText() {
    assertThat(echoing("a\n\n").run().stdout()).isEqualTo("a\n");
    assertThat(echoing("a\r\n").run().stdout()).isEqualTo("a");
    assertThat(echoing(" a \r").run().stdout()).isEqualTo(" a \r");
    assertThat(echoing("\n").run().stdout()).isEmpty();
    assertThat(echoing("").run().stdoutLines()).isEmpty();
  }

  @Test
  void finalNewlineCanBeKept() {
    Result result = sandbox.sh("echo a; printf 'b\\r\\n' >&2").keepFinalNewline().run();

    assertThat(result.stdout()).isEqualTo("a\n");
    assertThat(result.stderr()).isEqualTo("b\r\n");
    assertThat(result.stdoutLines()).containsExactly("a");
  }

  @Test
  void invalidBytesAreReplacedInTheTextAndExactInACopy() {
    Result result = sandbox.sh("printf 'a\\377\\000\\303'").run();
    result.stdoutBytes()[0] = 'x';

    assertThat(result.stdout()).isEqualTo("a\ufffd\0\ufffd");
    assertThat(result.stdoutBytes()).containsExactly('a', 0xff, 0, 0xc3);
  }

  @Test
  void textIsDecodedInTheCharset() {
    Result wide = echoing("é\nਊ\r\n").charset(UTF_16LE).run();

    assertThat(wide.stdout()).isEqualTo("é\nਊ");
    assertThat(wide.stdoutLines()).containsExactly("é", "ਊ");
    assertThat(sandbox.sh("printf '\\351' >&2").charset(ISO_8859_1).run().stderr()).isEqualTo("é");
  }

  @Test
  void largeOutputOnBothStreamsArrivesInOrderAlsoOnFailure() {
    String expected =
        IntStream.rangeClosed(1, 300_000)
            .mapToObj(Integer::toString)
            .collect(Collectors.joining("\n"));

    Result result = failureOf(sandbox.sh("seq 300000 >&2; seq 300000; exit 1")).result();

    assertThat(result.stdout().equals(expected)).as("stdout is whole").isTrue();
    assertThat(result.stderr().equals(expected)).as("stderr is whole").isTrue();
  }

  @Test
  void childCanReopenItsStreamsByName() {
    Result result = sandbox.sh("cat /dev/stdin >/dev/stdout; echo b >/dev/stderr").input("a").run();

    assertThat(result.stdout()).isEqualTo("a");
    assertThat(result.stderr()).isEqualTo("b");
  }

  @Test
  void mergedStreamsKeepTheirExactOrder() {
    Command command = sandbox.sh("echo 1; echo 2 >&2; echo 3").mergeStderr();

    for (int i = 0; i < 50; i++) {
      Result result = command.run();

      assertThat(result.stdoutLines()).containsExactly("1", "2", "3");
      assertThat(result.stderr()).isEmpty();
    }
  }

  @Test
  void laterOfMergeAndStderrWins() {
    Command command = sandbox.sh("echo err >&2");

    assertThat(command.stderr(Output.discard()).mergeStderr().run().stdout()).isEqualTo("err");
    assertThat(command.mergeStderr().stderr(Output.capture()).run().stderr()).isEqualTo("err");
  }

  @Test
  void discardedOutputIsNeitherKeptNorLimited() {
    Command command = sandbox.sh("seq 100000 && seq 100000 >&2").maxBuffer(1);

    Result result = promptly(command.stdout(Output.discard()).stderr(Output.discard())::run);

    assertThat(result.stdout() + result.stderr()).isEmpty();
    assertThat(result.truncated()).isFalse();
  }

  @Test
  void endlessOutputFailsAtTheLimitWithItsBeginning() {
    Result result = failureOf(Command.of("yes").maxBuffer(1 << 20).gracePeriod(NEVER)).result();

    assertThat(result.outcome()).isEqualTo(Outcome.OUTPUT_LIMIT);
    assertThat(result.truncated()).isTrue();
    assertThat(Arrays.mismatch(result.stdoutBytes(), "y\n".repeat(1 << 19).getBytes(UTF_8)))
        .isNegative();
    assertThat(result.pid().orElseThrow()).matches(Pids::isReaped);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 1000, 65_536})
  void outputAtTheLimitPassesAndOneByteMoreFails(int limit) {
    Command cat = Command.of("cat").maxBuffer(limit);

    assertThat(cat.input(new byte[limit]).run().truncated()).isFalse();

    Result result = failureOf(cat.input(new byte[limit + 1])).result();
    assertThat(result.outcome()).isEqualTo(Outcome.OUTPUT_LIMIT);
    assertThat(result.stdoutBytes().length).isEqualTo(limit);
  }

  @Test
  void eachStreamHasTheLimitToItself() {
    Result result = sandbox.sh("printf abc; printf def >&2").maxBuffer(3).run();

    assertThat(result.stdout() + result.stderr()).isEqualTo("abcdef");
  }

  @Test
  void limitStopsTheTreeAndNamesTheStream() throws Exception {
    Command command = sandbox.sh("sleep 300 & echo $! >>pids; seq 1000 >&2; wait").maxBuffer(1000);

    assertThat(failureOf(command).shortMessage())
        .isEqualTo("Command wrote more than 1000 bytes to stderr: " + command);
    assertThat(sandbox.pids()).hasSize(1).allMatch(Pids::isGone);
  }

  @Test
  void limitIsAHundredMillionBytesByDefault() {
    Result result = failureOf(Brood.command("head -c 100000001 /dev/zero")).result();

    assertThat(result.outcome()).isEqualTo(Outcome.OUTPUT_LIMIT);
    assertThat(result.stdoutBytes().length).isEqualTo(100_000_000);
  }

  @ParameterizedTest
  @ValueSource(longs = {1L << 31, 1L << 32, Long.MAX_VALUE})
  void limitBeyondAnArrayDoesNotOverflow(long limit) {
    assertThat(echoing("hi").maxBuffer(limit).run().stdout()).isEqualTo("hi");
  }

  private static Command echoing(String text) {
    return Command.of("cat").input(text);
  }
}
