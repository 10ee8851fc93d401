package dev.brood;

import static dev.brood.support.Failures.failureOf;
import static dev.brood.support.Sandbox.PARENT_OF_SLEEPER;
import static dev.brood.support.Sandbox.UNTIL_GO;
import static dev.brood.support.Waiting.NEVER;
import static dev.brood.support.Waiting.promptly;
import static dev.brood.support.Waiting.until;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.io.Input;
import dev.brood.result.CommandException;
import dev.brood.result.Outcome;
import dev.brood.result.Result;
import dev.brood.support.Pids;
import dev.brood.support.Sandbox;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Text, bytes and streams as a child's input. */
class InputTest {
  private static final Command CAT = Command.of("cat");

  @RegisterExtension final Sandbox sandbox = new Sandbox();

  private final SilentStream silent = new SilentStream();

  @AfterEach
  void releaseTheReader() {
    silent.end.release();
  }

  @Test
  void inputEndsAtOnceWhenThereIsNone() {
    assertThat(List.of(CAT, CAT.input(""), CAT.input(new byte[0]), CAT.input("x").stdin()))
        .allSatisfy(command -> assertThat(promptly(command::run).stdoutBytes()).isEmpty());
  }

  @Test
  void textIsUtf8ByDefault() {
    assertThat(CAT.input("é😀\n").run().stdoutBytes()).isEqualTo("é😀\n".getBytes(UTF_8));
  }

  @Test
  void textIsEncodedInTheCharsetWhicheverIsSetFirst() {
    assertThat(CAT.input("é").charset(ISO_8859_1).run().stdoutBytes()).containsExactly(0xe9);
    assertThat(CAT.charset(ISO_8859_1).input("é").run().stdoutBytes()).containsExactly(0xe9);
  }

  @Test
  void textThatTheCharsetCannotEncodeFailsTheStart() {
    CommandException failure = failureOf(CAT.input("é").charset(US_ASCII));

    assertThat(failure.result().outcome()).isEqualTo(Outcome.START_FAILED);
    assertThat(failure).hasMessageContaining("US-ASCII");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4096, 65_535, 65_536, 65_537, 5_000_000})
  void bytesComeBackExactlyWithoutDeadlock(int size) {
    byte[] bytes = new byte[size];
    new Random(size).nextBytes(bytes);
    Command fromStream = CAT.stdin(Input.from(new ByteArrayInputStream(bytes)));

    assertThat(Arrays.mismatch(promptly(CAT.input(bytes)::run).stdoutBytes(), bytes)).isNegative();
    assertThat(Arrays.mismatch(promptly(fromStream::run).stdoutBytes(), bytes)).isNegative();
  }

  @Test
  void bytesAreCopiedAndServeEveryRun() {
    byte[] bytes = {'a', 'b'};
    Command command = CAT.input(bytes);
    bytes[0] = 'x';

    assertThat(command.run().stdout()).isEqualTo("ab");
    assertThat(command.run().stdout()).isEqualTo("ab");
  }

  @Test
  void childThatIgnoresItsInputKeepsItsExitCode() {
    Result result = failureOf(sandbox.sh("exit 7").input(new byte[1 << 20])).result();

    assertThat(result.outcome()).isEqualTo(Outcome.BAD_EXIT_CODE);
    assertThat(result.exitCode()).hasValue(7);
    assertThat(result.cause()).isEmpty();
  }

  @Test
  void childThatClosesAnEndlessInputHasNotFailed() throws Exception {
    try (InputStream zeros = Files.newInputStream(Path.of("/dev/zero"))) {
      Command command = sandbox.sh("exec <&-; sleep 0.1; echo done").stdin(Input.from(zeros));

      assertThat(promptly(command::run).stdout()).isEqualTo("done");
    }
  }

  @Test
  void runEndsWithTheChildAndInterruptsAReadThatNeverReturns() throws Exception {
    Subprocess child = sandbox.start(sandbox.sh(UNTIL_GO).stdin(Input.from(silent)));
    until("the stream is being read", silent.reading::get);

    sandbox.go();

    assertThat(promptly(child::await).outcome()).isEqualTo(Outcome.SUCCEEDED);
    until("the reader is interrupted", silent.interrupted::get);
    assertThat(silent.closed).isFalse();
  }

  @Test
  void timeoutIsNotHeldUpByAReadThatNeverReturns() {
    Command command = CAT.stdin(Input.from(silent)).timeout(Duration.ofMillis(100));

    assertThat(failureOf(command.gracePeriod(NEVER)).result().outcome())
        .isEqualTo(Outcome.TIMED_OUT);
  }

  @Test
  void lineIsPassedOnThoughTheStreamStaysOpen() {
    Input oneLine = Input.from(new SequenceInputStream(streamOf("one\n"), silent));

    assertThat(promptly(sandbox.sh("read x; echo \"got $x\"").stdin(oneLine)::run).stdout())
        .isEqualTo("got one");
  }

  @Test
  void streamIsLeftOpenAtItsEnd() {
    silent.end.release();

    assertThat(promptly(CAT.stdin(Input.from(silent))::run).stdout()).isEmpty();
    assertThat(silent.closed).isFalse();
  }

  @Test
  void sourcesFollowOneAnother() throws Exception {
    Input file = Input.file(sandbox.write("in", "file "));
    Command command =
        CAT.stdin(file, Input.from(streamOf("")), Input.from(streamOf("stream ")), file);

    assertThat(promptly(command::run).stdout()).isEqualTo("file stream file ");
  }

  @Test
  void streamThatThrowsStopsTheTreeAndIsTheCause() throws Exception {
    IOException broken = new IOException("disk on fire");
    InputStream stream =
        new SilentStream() {
          @Override
          public int read(byte[] buffer, int offset, int length) throws IOException {
            sandbox.awaitPids(2);
            throw broken;
          }
        };

    CommandException failure = failureOf(sandbox.sh(PARENT_OF_SLEEPER).stdin(Input.from(stream)));

    assertThat(failure.result().outcome()).isEqualTo(Outcome.IO_FAILED);
    assertThat(failure.getCause()).isSameAs(broken);
    assertThat(sandbox.pids()).allMatch(Pids::isGone);
  }

  @Test
  void brokenStreamIsNeverTakenForTheEndOfInput() {
    InputStream stream =
        new SilentStream() {
          @Override
          public int read(byte[] buffer, int offset, int length) {
            throw new IllegalStateException("broken");
          }
        };

    for (int i = 0; i < 20; i++) {
      assertThat(failureOf(CAT.stdin(Input.from(stream))).result().outcome())
          .isEqualTo(Outcome.IO_FAILED);
    }
  }

  private static InputStream streamOf(String text) {
    return new ByteArrayInputStream(text.getBytes(UTF_8));
  }

  /** Gives nothing, and like {@code System.in} does not return on an interrupt. */
  private static class SilentStream extends InputStream {
    final Semaphore end = new Semaphore(0);
    final AtomicBoolean reading = new AtomicBoolean();
    final AtomicBoolean interrupted = new AtomicBoolean();
    final AtomicBoolean closed = new AtomicBoolean();

    @Override
    public int read() throws IOException {
      return read(new byte[1], 0, 1);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      reading.set(true);
      try {
        end.acquire();
      } catch (InterruptedException e) {
        interrupted.set(true);
        end.acquireUninterruptibly();
      }
      end.release();
      return -1;
    }

    @Override
    public void close() {
      closed.set(true);
    }
  }
}
