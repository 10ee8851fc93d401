package dev.brood.io;

import static dev.brood.support.Failures.failureOf;
import static dev.brood.support.Runs.resultOf;
import static dev.brood.support.Samples.FLOOD_SUM;
import static dev.brood.support.Samples.UPPER_CASE;
import static dev.brood.support.Samples.floodBytes;
import static dev.brood.support.Samples.utf8;
import static dev.brood.support.Sandbox.UNTIL_GO;
import static dev.brood.support.Waiting.until;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.Command;
import dev.brood.Subprocess;
import dev.brood.result.CommandException;
import dev.brood.result.Outcome;
import dev.brood.result.Result;
import dev.brood.support.Gate;
import dev.brood.support.Sandbox;
import java.io.ByteArrayInputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Iterables and streams as input, and sources in a row. */
class SourcesTest {
  private static final Command CAT = Command.of("cat");

  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void sourcesOfEveryKindFollowOneAnother() throws Exception {
    Command command =
        CAT.stdin(
            Input.text("text "),
            Input.bytes(utf8("bytes ")),
            Input.text(""),
            Input.file(sandbox.write("in", "file ")),
            Input.from(new ByteArrayInputStream(utf8("stream "))),
            Input.lines(List.of("a", "")),
            Input.lines(List.of()),
            Input.lines(Stream.of("b")),
            Input.from(List.of(utf8("c"), new byte[0], utf8("d")), Transform.chunks()),
            Input.from(new PublisherSourceTest.Counter(2), Transform.encodeLines()),
            Input.text("end").through(UPPER_CASE));

    assertThat(resultOf(command).stdout()).isEqualTo("text bytes file stream a\n\nb\ncd1\n2\nEND");
  }

  @Test
  void largeSourcesInARowKeepTheirOrder() throws Exception {
    byte[] flood = floodBytes();
    Path head = Files.write(sandbox.path("head"), Arrays.copyOf(flood, flood.length - 8 * 100_000));
    Input rest =
        Input.lines(
            IntStream.rangeClosed(1_400_001, 1_500_000).parallel().mapToObj(Integer::toString));

    assertThat(resultOf(Command.of("md5sum").stdin(Input.file(head), rest)).stdout())
        .isEqualTo(FLOOD_SUM);
  }

  @Test
  void eachRunIteratesAndSubscribesAnew() {
    List<String> lines = new ArrayList<>(List.of("a"));
    Command command =
        CAT.stdin(
            Input.lines(lines),
            Input.from(new PublisherSourceTest.Counter(1), Transform.encodeLines()));

    assertThat(resultOf(command).stdoutLines()).containsExactly("a", "1");
    lines.add("b");
    assertThat(resultOf(command).stdoutLines()).containsExactly("a", "b", "1");
  }

  @Test
  void linesAreEncodedInTheCharsetWithOneByteOrderMark() {
    Result result = resultOf(CAT.stdin(Input.lines(List.of("é", "b"))).charset(UTF_16));

    assertThat(result.stdoutBytes()).isEqualTo("é\nb\n".getBytes(UTF_16));
  }

  @Test
  void lineThatTheCharsetCannotEncodeFailsTheRun() {
    CommandException failure = failureOf(CAT.stdin(Input.lines(List.of("é"))).charset(US_ASCII));

    assertThat(failure.result().outcome()).isEqualTo(Outcome.IO_FAILED);
    assertThat(failure).hasCauseInstanceOf(CharacterCodingException.class);
  }

  @Test
  void streamServesOneRunWhichClosesIt() {
    AtomicBoolean closed = new AtomicBoolean();
    Command command = CAT.stdin(Input.lines(Stream.of("a").onClose(() -> closed.set(true))));

    assertThat(resultOf(command).stdout()).isEqualTo("a");
    until("the stream is closed", closed::get);
    assertThat(failureOf(command).result().outcome()).isEqualTo(Outcome.IO_FAILED);
  }

  @Test
  void streamIsClosedThoughTheChildEndsBeforeItsTurn() {
    AtomicBoolean closed = new AtomicBoolean();
    Input late = Input.lines(Stream.of("a").onClose(() -> closed.set(true)));

    assertThat(
            resultOf(Command.of("true").stdin(Input.lines(Stream.generate(() -> "y")), late))
                .failed())
        .isFalse();
    until("the stream is closed", closed::get);
  }

  @Test
  void streamIsClosedThoughTheChildCannotStart() {
    AtomicBoolean closed = new AtomicBoolean();
    Input lines = Input.lines(Stream.of("a").onClose(() -> closed.set(true)));

    assertThat(failureOf(Command.of("no-such-program").stdin(lines)).result().outcome())
        .isEqualTo(Outcome.START_FAILED);
    until("the stream is closed", closed::get);
  }

  @Test
  void endlessStreamIsReadNoFasterThanTheChildTakesItAndThenClosed() {
    AtomicInteger taken = new AtomicInteger();
    AtomicBoolean closed = new AtomicBoolean();
    Stream<byte[]> endless =
        Stream.generate(
                () -> {
                  taken.incrementAndGet();
                  return new byte[10_000];
                })
            .onClose(() -> closed.set(true));

    Result result =
        resultOf(
            sandbox
                .sh("sleep 0.3; head -c 5 | wc -c")
                .stdin(Input.from(endless, Transform.chunks())));

    assertThat(result.stdout()).isEqualTo("5");
    until("the stream is closed", closed::get);
    assertThat(taken).hasValueLessThan(500);
  }

  @Test
  void iteratorThatIgnoresInterruptsDoesNotHoldUpTheRun() throws Exception {
    try (Gate gate = new Gate()) {
      Stream<String> stuck =
          Stream.generate(
              () -> {
                gate.hold();
                return "late";
              });
      Subprocess child = sandbox.start(sandbox.sh(UNTIL_GO).stdin(Input.lines(stuck)));
      gate.awaitCaller();

      sandbox.go();

      assertThat(resultOf(child).failed()).isFalse();
    }
  }

  @Test
  void iterableThatThrowsIsTheCauseAndNeverTheEndOfInput() {
    RuntimeException broken = new IllegalStateException("broken");
    Iterable<String> lines =
        () -> {
          throw broken;
        };

    CommandException failure =
        failureOf(sandbox.sh("cat; touch ended").stdin(Input.text("a"), Input.lines(lines)));

    assertThat(failure.result().outcome()).isEqualTo(Outcome.IO_FAILED);
    assertThat(failure).cause().isSameAs(broken);
    assertThat(sandbox.path("ended")).doesNotExist();
  }

  @Test
  void missingFileFailsTheStartWithItsPathAndTheCauseWhereverItStands() {
    Path path = sandbox.path("missing");
    Input missing = Input.file(path);
    Command touch = sandbox.sh("touch started");

    assertThat(
            List.of(
                touch.stdin(missing),
                touch.stdin(Input.text("a"), missing),
                touch.stdin(missing.through(UPPER_CASE))))
        .allSatisfy(
            command -> {
              CommandException failure = failureOf(command);
              assertThat(failure.result().outcome()).isEqualTo(Outcome.START_FAILED);
              assertThat(failure.result().errno()).contains("ENOENT");
              assertThat(failure).hasMessageContaining(path.toString());
            });
    assertThat(sandbox.path("started")).doesNotExist();
  }
}
