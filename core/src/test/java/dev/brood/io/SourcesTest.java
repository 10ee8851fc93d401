package dev.brood.io;

import static dev.brood.support.Failures.failureOf;
import static dev.brood.support.Runs.resultOf;
import static dev.brood.support.Samples.FLOOD_SUM;
import static dev.brood.support.Samples.UPPER_CASE;
import static dev.brood.support.Samples.floodBytes;
import static dev.brood.support.Samples.utf8;
import static dev.brood.support.Sandbox.PARENT_OF_SLEEPER;
import static dev.brood.support.Sandbox.SLEEPER;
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
import dev.brood.support.Pids;
import dev.brood.support.Sandbox;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Iterables, streams and publishers as input, alone and in a row. */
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
            Input.from(new Counter(2), Transform.encodeLines()),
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
        CAT.stdin(Input.lines(lines), Input.from(new Counter(1), Transform.encodeLines()));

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
  void itemReachesTheChildThoughTheNextIsNotReady() {
    try (SubmissionPublisher<String> publisher = new SubmissionPublisher<>()) {
      Subprocess child =
          sandbox.start(
              sandbox
                  .sh("read x; echo \"got $x\"")
                  .stdin(Input.from(publisher, Transform.encodeLines())));
      until("the run has subscribed", publisher::hasSubscribers);

      publisher.submit("one");

      assertThat(resultOf(child).stdout()).isEqualTo("got one");
      until("the subscription is canceled", () -> !publisher.hasSubscribers());
    }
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
  void publisherIsAskedForFewItemsAheadAndCanceledWhenTheChildTakesNoMore() {
    Counter endless = new Counter(Long.MAX_VALUE);
    AtomicLong encoded = new AtomicLong();
    AtomicLong furthestAhead = new AtomicLong();
    Transform<String, byte[]> encoder =
        Transform.map(
            item -> {
              furthestAhead.accumulateAndGet(
                  endless.given.get() - encoded.getAndIncrement(), Math::max);
              return new byte[10_000];
            });

    resultOf(sandbox.sh("sleep 0.3; head -c 100000").stdin(Input.from(endless, encoder)));

    until("the subscription is canceled", endless.canceled::get);
    assertThat(furthestAhead).hasValueBetween(1, 16);
    assertThat(endless.given).hasValueBetween(10, 500);
  }

  @Test
  void publisherIsCanceledWhenTheChildClosesItsInputAndLivesOn() {
    Counter endless = new Counter(Long.MAX_VALUE);

    Subprocess child =
        sandbox.start(
            sandbox.sh("exec <&-; " + SLEEPER).stdin(Input.from(endless, Transform.encodeLines())));

    until("the subscription is canceled", endless.canceled::get);
    assertThat(child.isAlive()).isTrue();
  }

  @Test
  void errorOfAPublisherStopsTheTreeAndIsTheCause() throws Exception {
    IOException broken = new IOException("broken");
    try (SubmissionPublisher<String> publisher = new SubmissionPublisher<>()) {
      Subprocess child =
          sandbox.start(
              sandbox.sh(PARENT_OF_SLEEPER).stdin(Input.from(publisher, Transform.encodeLines())));
      List<Long> pids = sandbox.awaitPids(2);

      publisher.closeExceptionally(broken);

      assertThat(failureOf(child)).cause().isSameAs(broken);
      assertThat(pids).allMatch(Pids::isGone);
    }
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

  /** Publishes 1 to {@code count} during the calls that ask for them. */
  private static final class Counter implements Flow.Publisher<String> {
    final AtomicLong given = new AtomicLong();
    final AtomicBoolean canceled = new AtomicBoolean();
    private final long count;

    Counter(long count) {
      this.count = count;
    }

    @Override
    public void subscribe(Flow.Subscriber<? super String> subscriber) {
      given.set(0);
      subscriber.onSubscribe(
          new Flow.Subscription() {
            @Override
            public void request(long wanted) {
              for (long i = 0; i < wanted && given.get() < count; i++) {
                subscriber.onNext(Long.toString(given.incrementAndGet()));
                if (given.get() == count) {
                  subscriber.onComplete();
                }
              }
            }

            @Override
            public void cancel() {
              canceled.set(true);
            }
          });
    }
  }
}
