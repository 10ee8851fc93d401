package dev.brood;

import static dev.brood.support.Failures.failureOf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.brood.io.Input;
import dev.brood.io.Output;
import dev.brood.os.Capability;
import dev.brood.result.CommandException;
import dev.brood.support.Sandbox;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Failures explain themselves, and give nothing away. */
class FailureMessageTest {
  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void firstLineGivesTheCauseAndTheCommandAndThenComesTheOutput() throws Exception {
    sandbox.write("my script", "echo result; echo complaint >&2; exit 3");

    CommandException failure = failureOf(Command.of("sh", "my script").cwd(sandbox.directory()));

    assertThat(failure.shortMessage())
        .isEqualTo("Command failed with exit code 3: sh 'my script'")
        .isEqualTo(failure.result().toString());
    assertThat(failure.getMessage())
        .startsWith(failure.shortMessage() + "\n")
        .containsSubsequence("stderr", "complaint", "stdout", "result");
    assertThat(failure).hasNoCause();
  }

  @Test
  void silentFailureIsOneLine() {
    assertThat(failureOf(Command.of("false"))).hasMessage("Command failed with exit code 1: false");
  }

  @Test
  void signalIsNamedAndDescribed() {
    Command command = sandbox.sh("ulimit -c 0; kill -SEGV $$");
    String cause =
        Brood.capabilities().contains(Capability.EXACT_EXIT_STATUS)
            ? "was ended by SIGSEGV (segmentation fault)"
            : "failed with exit code 139";

    assertThat(failureOf(command).shortMessage()).isEqualTo("Command " + cause + ": " + command);
  }

  @Test
  void limitIsNamedWithItsStream() {
    assertThat(failureOf(Command.of("yes").maxBuffer(1000)).shortMessage())
        .isEqualTo("Command wrote more than 1000 bytes to stdout: yes");
  }

  @Test
  void longOutputIsCutToItsHeadAndTail() {
    Command command = sandbox.sh("seq -f out%g 99999; seq -f err%g 99999 >&2; exit 1");

    String message = failureOf(command).getMessage();

    assertThat(message.length()).isLessThan(7000);
    assertThat(message)
        .containsSubsequence("err1\n", "err99999", "out1\n", "out99999")
        .doesNotContain("out50000");
  }

  @ParameterizedTest
  @ValueSource(strings = {"x", "\0", "\n.", "😀"})
  void messageIsBoundedAndWellFormedWhateverTheOutput(String unit) {
    Command command = sandbox.sh("cat; exit 1").input("." + unit.repeat(100_000));

    String message = failureOf(command).getMessage();

    assertThat(message.length()).isLessThan(5000);
    assertThat(UTF_8.newEncoder().canEncode(message)).isTrue();
    assertThat(message).doesNotContain("\ufffd");
  }

  @Test
  void controlCharactersAreHarmlessInTheMessageAndIntactInTheResult() {
    String hostile = "a\u001b[2J\r\b\0\u007f\u009bz";
    Command command = Command.of("sh", "-c", "cat\nexit 1", "\u001b[1m").input(hostile);

    CommandException failure = failureOf(command);

    assertThat(failure.shortMessage()).doesNotContainPattern("\\p{Cc}");
    assertThat(failure.getMessage()).doesNotContainPattern("[\\p{Cc}&&[^\n\t]]");
    assertThat(failure.result().stdout()).isEqualTo(hostile);
  }

  @Test
  void controlCharactersInPathsAndCausesAreHarmlessToo() {
    String hostile = "a\nb\u001b[2J";
    Output throwing =
        Output.lines(
            line -> {
              throw new IllegalStateException(hostile);
            });

    assertThat(
            List.of(
                Command.of(hostile),
                Command.of("tool").env("PATH", "/" + hostile),
                Command.of("true").cwd(sandbox.path(hostile)),
                Command.of("true").stdin(Input.file(sandbox.path(hostile))),
                Command.of("echo").stdout(throwing)))
        .allSatisfy(
            command ->
                assertThat(failureOf(command).shortMessage()).doesNotContainPattern("\\p{Cc}"));
  }

  @Test
  void environmentNeverAppears() throws Exception {
    Path broken = sandbox.executable("tool", "#!/no/such/interpreter\n");

    for (String program : List.of("false", "no-such-program", broken.toString())) {
      Command command = Command.of(program).env("TOKEN", "hunter2");

      assertThat(command.toString()).doesNotContain("hunter2");
      for (Throwable link = failureOf(command); link != null; link = link.getCause()) {
        assertThat(link.toString()).doesNotContain("TOKEN", "hunter2", "BROOD_RUN");
      }
    }
  }

  @Test
  void refusedValueOfAVariableIsNotQuoted() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Command.of("true").env("TOKEN", "hunter2\0"))
        .withMessageNotContaining("hunter2");
  }

  @Test
  void stackTraceLeadsToTheCaller() {
    assertThatThrownBy(() -> Brood.run("false"))
        .hasStackTraceContaining("stackTraceLeadsToTheCaller");
  }

  @Test
  void deserializedExceptionKeepsItsMessagesOnly() throws Exception {
    CommandException original = failureOf(Command.of("no-such-program"));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(original);
    }

    CommandException copy =
        (CommandException)
            new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();

    assertThat(copy).hasMessage(original.getMessage());
    assertThat(copy.shortMessage()).isEqualTo(original.shortMessage());
    assertThatIllegalStateException().isThrownBy(copy::result);
  }
}
