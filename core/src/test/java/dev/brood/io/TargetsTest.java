package dev.brood.io;

import static dev.brood.support.Failures.failureOf;
import static dev.brood.support.Runs.resultOf;
import static dev.brood.support.Samples.FLOOD;
import static dev.brood.support.Samples.FLOOD_SUM;
import static dev.brood.support.Samples.GZIP;
import static dev.brood.support.Samples.sumOf;
import static dev.brood.support.Samples.utf8;
import static dev.brood.support.Sandbox.UNTIL_GO;
import static dev.brood.support.Waiting.eventually;
import static dev.brood.support.Waiting.promptly;
import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.Command;
import dev.brood.Subprocess;
import dev.brood.result.CommandException;
import dev.brood.result.Outcome;
import dev.brood.result.Result;
import dev.brood.support.ChildJvm;
import dev.brood.support.Samples;
import dev.brood.support.Sandbox;
import dev.brood.support.StreamScenario;
import java.io.BufferedWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Appendables, typed callbacks, prefixes, and several targets at once. */
class TargetsTest {
  private static final Path FULL_DISK = Path.of("/dev/full");

  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void everyKindOfTargetGetsAFloodAtOnce() throws Exception {
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    StringBuilder text = new StringBuilder();
    AtomicInteger lines = new AtomicInteger();
    Subprocess child =
        sandbox.start(
            sandbox
                .sh(FLOOD)
                .stdout(
                    Output.capture(),
                    Output.file(sandbox.path("file")),
                    Output.append(sandbox.path("log")),
                    Output.to(stream),
                    Output.text(text),
                    Output.lines(line -> lines.incrementAndGet()),
                    Output.pipe()));

    byte[] piped = promptly(child.stdout()::readAllBytes);
    byte[] captured = resultOf(child).stdoutBytes();

    assertThat(
            Stream.of(
                    piped,
                    captured,
                    stream.toByteArray(),
                    utf8(text.toString()),
                    Files.readAllBytes(sandbox.path("file")),
                    Files.readAllBytes(sandbox.path("log")))
                .map(Samples::sumOf))
        .containsOnly(FLOOD_SUM);
    assertThat(lines).hasValue(1_500_000);
  }

  @Test
  void appendableIsFlushedAsTextArrivesAndLeftOpen() throws Exception {
    StringWriter text = new StringWriter();
    BufferedWriter buffered = new BufferedWriter(text);
    Subprocess child =
        sandbox.start(
            sandbox
                .sh("printf 'a\\303'; " + UNTIL_GO + "printf '\\251\\r\\n'")
                .stdout(Output.text(buffered)));

    eventually(() -> assertThat(text).hasToString("a"));
    sandbox.go();
    resultOf(child);
    buffered.append("more").flush();

    assertThat(text).hasToString("aé\r\nmore");
  }

  @Test
  void appendableThatThrowsIsTheCause() throws Exception {
    BufferedWriter closed = new BufferedWriter(new StringWriter());
    closed.close();

    CommandException failure = failureOf(Command.of("yes").stdout(Output.text(closed)));

    assertThat(failure.result().outcome()).isEqualTo(Outcome.IO_FAILED);
    assertThat(failure).cause().isInstanceOf(IOException.class).hasMessage("Stream closed");
  }

  @Test
  void prefixIsBeforeEachLineOfItsOwnTargetOnly() {
    StringBuilder shown = new StringBuilder();

    Result result =
        resultOf(
            sandbox
                .sh("printf 'a\\r\\n\\nb'")
                .stdout(Output.text(shown).prefixed("> "), Output.capture()));

    assertThat(shown).hasToString("> a\r\n> \n> b\n");
    assertThat(result.stdout()).isEqualTo("a\r\n\nb");
  }

  @Test
  void laterPrefixIsAppliedFirstAndNoOutputGetsNone() {
    Result result =
        resultOf(
            sandbox
                .sh("echo a")
                .stdout(Output.capture().prefixed("1").prefixed("2"))
                .stderr(Output.capture().prefixed("!")));

    assertThat(result.stdout()).isEqualTo("12a");
    assertThat(result.stderrBytes()).isEmpty();
  }

  @Test
  void prefixedStreamsShareAFileWithoutTearingLines() throws Exception {
    Output file = Output.file(sandbox.path("log"));

    resultOf(
        sandbox
            .sh("seq 100000 & seq 100000 >&2; wait")
            .stdout(file.prefixed("out "))
            .stderr(file.prefixed("err ")));

    List<String> lines = Files.readAllLines(sandbox.path("log"));
    for (String prefix : List.of("out ", "err ")) {
      List<String> expected = IntStream.rangeClosed(1, 100_000).mapToObj(i -> prefix + i).toList();
      assertThat(lines.stream().filter(line -> line.startsWith(prefix)).toList().equals(expected))
          .as("the lines of %s", prefix)
          .isTrue();
    }
  }

  @Test
  void prefixedInheritedStreamsAreShownAndStillCaptured() throws Exception {
    ChildJvm jvm = new ChildJvm(sandbox, StreamScenario.PREFIXED, "echo a; echo b >&2; echo c");

    assertThat(jvm.run()).containsExactly("out| a", "out| c", "[a, c]");
    assertThat(jvm.stderr()).isEqualTo("err| b\n");
  }

  @Test
  void loneInheritedStreamsReachTheChildAsDescriptorsEvenWithALog() throws Exception {
    String script = "readlink /proc/$$/fd/1 /proc/$$/fd/2; test /proc/$$/fd/0 -ef /proc/$PPID/fd/0";

    assertThat(new ChildJvm(sandbox, StreamScenario.INHERITED, script).run())
        .containsExactly(
            sandbox.path("jvm.out").toString(), sandbox.path("jvm.err").toString(), "SUCCEEDED");
  }

  @Test
  void loneAppendedFileReachesTheChildAsADescriptorEvenWithAListener() throws Exception {
    Path log = sandbox.write("log", "old\n");

    resultOf(
        sandbox
            .sh("readlink /proc/$$/fd/1; readlink /proc/$$/fd/2 >&2")
            .stdout(Output.append(log))
            .stderr(Output.append(log))
            .listener(event -> {}));

    assertThat(Files.readAllLines(log)).hasSize(3).startsWith("old", log.toString());
  }

  @Test
  void fullDiskNamesThePathAndTheCauseWhereverBroodWrites() {
    Output full = Output.file(FULL_DISK);
    Command echo = Command.of("echo", "a");

    assertThat(
            List.of(
                echo.stdout(full, Output.capture()),
                echo.stdout(full.prefixed("> ")),
                echo.stdout(full.through(GZIP)),
                echo.all(full),
                Command.of("yes").stdout(Output.append(FULL_DISK)).pipe(Command.of("wc"))))
        .allSatisfy(
            command -> {
              CommandException failure = failureOf(command);
              assertThat(failure.result().outcome()).isEqualTo(Outcome.IO_FAILED);
              assertThat(failure.result().truncated()).isTrue();
              assertThat(failure)
                  .hasMessageContainingAll("/dev/full", "No space left on device")
                  .hasCauseInstanceOf(IOException.class);
            });
  }

  @Test
  void fullDiskAsALoneTargetIsTheChildsToReport() {
    CommandException failure =
        failureOf(Command.of("seq", "3").env("LC_ALL", "C").stdout(Output.file(FULL_DISK)));

    assertThat(failure.shortMessage()).contains("no space left for \"/dev/full\"");

    assertThat(failure.result().outcome()).isEqualTo(Outcome.BAD_EXIT_CODE);
    assertThat(failure).hasMessageContaining("No space left on device");
  }

  @Test
  void fileBehindATransformThatCannotBeOpenedFailsTheStart() {
    Path path = sandbox.path("missing/out");

    CommandException failure =
        failureOf(sandbox.sh("touch started").stdout(Output.file(path).prefixed("> ")));

    assertThat(failure.result().outcome()).isEqualTo(Outcome.START_FAILED);
    assertThat(failure).hasMessageContaining(path.toString());
    assertThat(sandbox.path("started")).doesNotExist();
  }

  @Test
  void closingAnOpenPipeBesideACaptureLeavesTheCaptureWhole() throws Exception {
    Subprocess child = sandbox.start(sandbox.sh(FLOOD).stdout(Output.pipe(), Output.capture()));

    child.stdout().close();

    assertThat(sumOf(resultOf(child).stdoutBytes())).isEqualTo(FLOOD_SUM);
  }
}
