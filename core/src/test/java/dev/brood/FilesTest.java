package dev.brood;

import static dev.brood.support.Failures.failureOf;
import static dev.brood.support.Waiting.promptly;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.brood.io.Input;
import dev.brood.io.Output;
import dev.brood.result.Outcome;
import dev.brood.result.Result;
import dev.brood.support.ChildJvm;
import dev.brood.support.Programs;
import dev.brood.support.Sandbox;
import dev.brood.support.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as input and output. */
class FilesTest {
  private static final Command CAT = Command.of("cat");
  private static final String ALTERNATE = "echo 1; echo 2 >&2; echo 3; echo 4 >&2";

  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void soleFileGoesToTheChildAsADescriptor() throws Exception {
    Path in = sandbox.write("in", "");
    Path out = sandbox.path("out");
    Path err = sandbox.path("err");
    Command command = Brood.command("readlink /proc/self/fd/0 /proc/self/fd/1 /proc/self/fd/2");

    Result result =
        command.stdin(Input.file(in)).stdout(Output.file(out)).stderr(Output.append(err)).run();

    assertThat(out).hasContent(in + "\n" + out + "\n" + err);
    assertThat(result.stdout()).isEmpty();
  }

  @Test
  void fileIsEmptiedAndAppendIsNot() throws Exception {
    Path emptied = sandbox.write("emptied", "old content\n");
    Path appended = sandbox.write("appended", "old\n");

    sandbox.sh(ALTERNATE).stdout(Output.file(emptied)).stderr(Output.append(appended)).run();

    assertThat(emptied).hasContent("1\n3");
    assertThat(appended).hasContent("old\n2\n4");
  }

  @Test
  void filesBesideOtherTargetsAreWholeWhenTheRunReturns() throws Exception {
    Path emptied = sandbox.write("emptied", "old\n");
    Path appended = sandbox.write("appended", "old\n");
    Command seq = Brood.command("seq 100000").keepFinalNewline();

    String all =
        seq.stdout(Output.file(emptied), Output.append(appended), Output.capture()).run().stdout();

    assertThat(all.length()).isEqualTo(588_895);
    assertThat(Files.readString(emptied).equals(all)).isTrue();
    assertThat(Files.readString(appended).equals("old\n" + all)).isTrue();
  }

  @Test
  void newFileGetsTheUsualPermissions() throws Exception {
    Path usual = sandbox.write("usual", "");

    Command.of("true").stdout(Output.file(sandbox.path("out"))).run();

    assertThat(Files.getPosixFilePermissions(sandbox.path("out")))
        .isEqualTo(Files.getPosixFilePermissions(usual));
  }

  @ParameterizedTest
  @ValueSource(strings = {"log", "./log", "link"})
  void stdoutAndStderrShareAFileUnderAnyOfItsNames(String name) throws Exception {
    Path log = sandbox.write("log", "old content that is longer\n");
    Files.createSymbolicLink(sandbox.path("link"), log);

    sandbox.sh(ALTERNATE).stdout(Output.file(log)).stderr(Output.file(sandbox.path(name))).run();

    assertThat(log).hasContent("1\n2\n3\n4");
  }

  @Test
  void sharedFileLosesNothingWhenOneStreamIsAlsoCaptured() throws Exception {
    Output log = Output.file(sandbox.path("log"));

    Result result = sandbox.sh(ALTERNATE).stdout(log).stderr(log, Output.capture()).run();

    assertThat(result.stderr()).isEqualTo("2\n4");
    assertThat(Files.readAllLines(sandbox.path("log")))
        .containsExactlyInAnyOrder("1", "2", "3", "4");
  }

  @Test
  void stagesOfAPipelineShareAFile() {
    Command pipeline = sandbox.sh("echo first >&2").pipe(sandbox.sh("cat; echo second >&2"));

    pipeline.stderr(Output.file(sandbox.path("log"))).run();

    assertThat(sandbox.path("log")).hasContent("first\nsecond");
  }

  @Test
  void mergedStderrFollowsStdoutIntoItsFile() {
    sandbox.sh(ALTERNATE).mergeStderr().stdout(Output.file(sandbox.path("log"))).run();

    assertThat(sandbox.path("log")).hasContent("1\n2\n3\n4");
  }

  @ParameterizedTest
  @ValueSource(strings = {"data", "./data", "link"})
  void oneFileAsInputAndOutputIsRefusedUntouched(String name) throws Exception {
    Path data = sandbox.write("data", "precious");
    Files.createSymbolicLink(sandbox.path("link"), data);
    Command command = CAT.stdin(Input.file(data)).stdout(Output.file(sandbox.path(name)));

    assertThatIllegalStateException().isThrownBy(command::run).withMessageContaining("data");
    assertThatIllegalStateException().isThrownBy(command::start);
    assertThat(data).hasContent("precious");
  }

  @Test
  void nullDeviceMayBeBothInputAndOutput() {
    Path nothing = Path.of("/dev/null");

    assertThat(CAT.stdin(Input.file(nothing)).stdout(Output.file(nothing)).run().exitCode())
        .hasValue(0);
  }

  @Test
  void relativeFilesAreRelativeToTheJvmAndNotTheChild() throws Exception {
    sandbox.write("in", "of the JVM");
    sandbox.write("sub/in", "of the child");

    new ChildJvm(sandbox, Scenario.RELATIVE_FILES, "cat").run();

    assertThat(sandbox.path("out")).hasContent("of the JVM");
  }

  @Test
  void fullDeviceBesideAnotherTargetFailsTheRun() {
    Command command =
        Brood.command("echo hi").stdout(Output.file(Path.of("/dev/full")), Output.capture());

    Result result = failureOf(command).result();

    assertThat(result.outcome()).isEqualTo(Outcome.IO_FAILED);
    assertThat(result.cause()).containsInstanceOf(IOException.class);
    assertThat(result.truncated()).isTrue();
  }

  @Test
  void fifoServesAsInput() {
    Path fifo = sandbox.fifo("fifo");
    sandbox.start(sandbox.sh("sleep 0.1; echo through >fifo"));

    assertThat(promptly(CAT.stdin(Input.file(fifo))::run).stdout()).isEqualTo("through");
  }

  @Test
  void fifoServesAsOutput() {
    Path fifo = sandbox.fifo("fifo");
    Subprocess reader = sandbox.start(sandbox.sh("sleep 0.1; wc -l <fifo"));

    promptly(Brood.command("seq 100000").stdout(Output.file(fifo))::run);

    assertThat(promptly(reader::await).stdout()).isEqualTo("100000");
  }

  @Test
  void timeoutEndsARunWhoseInputFifoHasNoWriter() {
    assertTimesOut(CAT.stdin(Input.file(sandbox.fifo("fifo"))));
  }

  @Test
  void timeoutEndsARunWhoseOutputFifoHasNoReader() {
    assertTimesOut(Command.of("yes").stdout(Output.file(sandbox.fifo("fifo"))));
  }

  @Test
  void timeoutEndsARunWhoseFifoBesideAnotherSourceHasNoWriter() {
    assertTimesOut(CAT.stdin(Input.file(Path.of("/dev/null")), Input.file(sandbox.fifo("fifo"))));
  }

  @Test
  void timeoutEndsARunWhoseFifoBesideAnotherTargetHasNoReader() {
    assertTimesOut(Command.of("echo").stdout(Output.capture(), Output.file(sandbox.fifo("fifo"))));
  }

  @Test
  void fifoJoinsTwoRunsStartedByOneThread() {
    Path fifo = sandbox.fifo("fifo");
    Subprocess reader = sandbox.start(CAT.stdin(Input.file(fifo)));

    promptly(Brood.command("echo through").stdout(Output.file(fifo))::run);

    assertThat(promptly(reader::await).stdout()).isEqualTo("through");
  }

  private void assertTimesOut(Command command) {
    Duration moment = Duration.ofMillis(100);
    try {
      assertThat(failureOf(command.timeout(moment).gracePeriod(moment)).result().outcome())
          .isEqualTo(Outcome.TIMED_OUT);
    } finally {
      // Opening both ends releases a thread that is still waiting to open one.
      sandbox.sh(": <>fifo").run();
    }
  }

  @Test
  void aNewFileCanBeSeekedInThoughAnotherStreamHasANewFileToo() {
    Programs.require("perl");
    Command.of(
            "perl",
            "-e",
            "syswrite STDOUT, '....body'; sysseek STDOUT, 0, 0; syswrite STDOUT, 'HEAD'")
        .stdout(Output.file(sandbox.path("out")))
        .stderr(Output.file(sandbox.path("err")))
        .run();

    assertThat(sandbox.path("out")).hasContent("HEADbody");
  }
}
