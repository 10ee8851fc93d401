package dev.brood;

import static dev.brood.support.Failures.failureOf;
import static dev.brood.support.Waiting.PATIENCE;
import static dev.brood.support.Waiting.inBackground;
import static dev.brood.support.Waiting.promptly;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.brood.io.Input;
import dev.brood.io.Output;
import dev.brood.os.Signal;
import dev.brood.result.CommandException;
import dev.brood.result.Outcome;
import dev.brood.result.Result;
import dev.brood.support.Sandbox;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A failed start says what was wrong, and with what. */
class StartFailureTest {
  private static final Command MISSING = Command.of("gti", "status").env("PATH", "/usr/bin:/bin");

  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void missingProgramIsNamedWithWhereItWasSought() {
    assertThat(startFailure(MISSING, "ENOENT"))
        .isEqualTo(
            "Command could not start: \"gti\" was not found in PATH (/usr/bin:/bin): gti status");
  }

  @Test
  void missingRelativeProgramIsNamedWithTheDirectory() {
    assertThat(reason(Command.of("./tool").cwd(sandbox.directory()), "ENOENT"))
        .contains("tool", sandbox.directory().toString())
        .doesNotContain("PATH");
  }

  @Test
  void missingDirectoryIsBlamedAndNotTheProgram() {
    Path missing = sandbox.path("missing");

    assertThat(reason(Command.of("true").cwd(missing), "ENOENT"))
        .contains("directory", missing.toString())
        .doesNotContain("true");
  }

  @Test
  void missingDirectoryIsBlamedBeforeAProgramThatWouldBeInIt() {
    Path missing = sandbox.path("missing");

    assertThat(reason(Command.of("./tool").cwd(missing), "ENOENT"))
        .contains("directory", missing.toString())
        .doesNotContain("tool");
  }

  @Test
  void fileGivenAsTheDirectoryIsBlamedAndNotTheProgram() throws Exception {
    Path file = sandbox.write("file", "");

    assertThat(reason(Command.of("true").cwd(file), "ENOTDIR"))
        .contains("directory", file.toString())
        .doesNotContain("true");
  }

  @Test
  void fileWithoutItsRunBitIsNamedByPathOrInPath() throws Exception {
    String tool = sandbox.write("tool", "#!/bin/sh\n").toString();
    Command inPath = Command.of("tool").env("PATH", sandbox.directory().toString());

    assertThat(reason(Command.of(tool), "EACCES")).contains(tool, "execut");
    assertThat(reason(inPath, "EACCES")).contains(tool, "execut");
  }

  @Test
  void directoryGivenAsTheProgramIsCalledADirectory() {
    String directory = sandbox.directory().toString();

    assertThat(reason(Command.of(directory), "EACCES", "EISDIR")).contains(directory, "directory");
  }

  @Test
  void missingInterpreterIsNamed() throws Exception {
    Path script = sandbox.executable("tool", "#! /no/such/interpreter -x\n");

    assertThat(reason(Command.of(script.toString()), "ENOENT")).contains("/no/such/interpreter");
  }

  @Test
  void interpreterThatCannotBeRunIsNamed() throws Exception {
    Path interpreter = sandbox.write("interpreter", "");
    Path script = sandbox.executable("tool", "#!" + interpreter + "\n");

    assertThat(reason(Command.of(script.toString()), "EACCES")).contains(interpreter.toString());
  }

  @Test
  void windowsLineEndingAfterTheInterpreterIsNamed() throws Exception {
    Path script = sandbox.executable("tool", "#!/bin/sh\r\necho hi\r\n");

    assertThat(reason(Command.of(script.toString()), "ENOENT"))
        .containsPattern("CR ?LF")
        .doesNotContain("\r");
  }

  @Test
  void fileOfNoKnownFormatDoesNotStart() throws Exception {
    Path program = sandbox.executable("tool", "\0\1\2\3 no program");

    assertThat(reason(Command.of(program.toString()), "ENOEXEC")).contains("tool");
  }

  @Test
  void argumentTooLongForTheSystemFailsWithABoundedMessage() {
    assertThat(startFailure(Command.of("true", "x".repeat(8 << 20)), "E2BIG").length())
        .isLessThan(100_000);
  }

  @Test
  void programThatIsBrieflyOpenForWritingIsRetried() throws Exception {
    Path program = sandbox.executable("tool", "#!/bin/sh\necho ran\n");
    Command command = Command.of(program.toString());
    command.run();
    OutputStream writer = Files.newOutputStream(program, StandardOpenOption.APPEND);
    CompletableFuture<Boolean> closed =
        inBackground(
            () -> {
              // The delay is the fault under test, not a wait for something.
              Thread.sleep(50);
              writer.close();
              return true;
            });

    assertThat(promptly(command::run).stdout()).isEqualTo("ran");
    assertThat(closed).succeedsWithin(PATIENCE);
  }

  @Test
  void programThatStaysOpenForWritingFailsInTheEnd() throws Exception {
    Path program = sandbox.executable("tool", "");
    try (OutputStream writer = Files.newOutputStream(program)) {
      writer.write("#!/bin/sh\n".getBytes(UTF_8));

      assertThat(reason(Command.of(program.toString()), "ETXTBSY")).contains("tool");
    }
  }

  @Test
  void inputFileThatCannotBeOpenedIsNamedAndNothingRuns() {
    Path missing = sandbox.path("missing");
    Command command = sandbox.sh(": >ran");

    assertThat(reason(command.stdin(Input.file(missing)), "ENOENT")).contains(missing.toString());
    assertThat(
            reason(command.stdin(Input.file(Path.of("/dev/null")), Input.file(missing)), "ENOENT"))
        .contains(missing.toString());
    assertThat(sandbox.path("ran")).doesNotExist();
  }

  @Test
  void outputFileThatCannotBeOpenedIsNamedAndNothingRuns() {
    Path file = sandbox.path("missing/out");
    Command command = sandbox.sh(": >ran");

    assertThat(reason(command.stdout(Output.file(file)), "ENOENT")).contains(file.toString());
    assertThat(reason(command.stderr(Output.capture(), Output.append(file)), "ENOENT"))
        .contains(file.toString());
    assertThat(reason(command.stdout(Output.file(sandbox.directory())), "EISDIR"))
        .contains(sandbox.directory().toString());
    assertThat(sandbox.path("ran")).doesNotExist();
  }

  @Test
  void startAndLinesThrowAtOnce() {
    assertThatThrownBy(MISSING::start).isInstanceOf(CommandException.class);
    assertThatThrownBy(MISSING::lines).isInstanceOf(CommandException.class);
  }

  @Test
  void uncheckedStartGivesASubprocessThatHasEnded() {
    Subprocess child = sandbox.start(MISSING.stdin(Input.pipe()).stdout(Output.pipe()).unchecked());

    assertThat(child.isAlive()).isFalse();
    assertThat(child.kill(Signal.TERM)).isFalse();
    assertThatIllegalStateException().isThrownBy(child::pid);
    assertThat(promptly(() -> child.stdout().read())).isEqualTo(-1);
    assertThatIOException().isThrownBy(() -> child.stdin().write(1));
    assertThat(child.await().outcome()).isEqualTo(Outcome.START_FAILED);
  }

  /** The first line without the command at its end, which would name the program in any case. */
  private static String reason(Command command, String... errnos) {
    String line = startFailure(command, errnos);
    assertThat(line).startsWith("Command could not start: ").endsWith(": " + command);
    return line.substring(0, line.length() - command.toString().length());
  }

  private static String startFailure(Command command, String... errnos) {
    CommandException failure = failureOf(command);
    Result result = failure.result();
    assertThat(result.outcome()).as("outcome of %.300s", result).isEqualTo(Outcome.START_FAILED);
    assertThat(result.errno().orElse("none")).as("errno of %.300s", result).isIn((Object[]) errnos);
    assertThat(result.pid()).isEmpty();
    assertThat(result.exitCode()).isEmpty();
    return failure.shortMessage();
  }
}
