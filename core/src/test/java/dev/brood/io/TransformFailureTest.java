package dev.brood.io;

import static dev.brood.io.Port.STDOUT;
import static dev.brood.support.Failures.failureOf;
import static dev.brood.support.Samples.GUNZIP;
import static dev.brood.support.Samples.GZIP;
import static dev.brood.support.Samples.UPPER_CASE;
import static dev.brood.support.Samples.throwing;
import static dev.brood.support.Samples.utf8;
import static dev.brood.support.Sandbox.UNTIL_GO;
import static dev.brood.support.Waiting.closePromptly;
import static dev.brood.support.Waiting.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.Subprocess;
import dev.brood.result.CommandException;
import dev.brood.result.Outcome;
import dev.brood.support.Gate;
import dev.brood.support.Pids;
import dev.brood.support.Sandbox;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Transforms that throw, hang or break a limit. */
class TransformFailureTest {
  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @ParameterizedTest
  @EnumSource
  void lineOverTheLimitEndsTheRun(TransformTest.Place place) {
    assertThat(
            failureOf(place.passing(utf8("abcd\n"), UPPER_CASE.maxLineLength(3)))
                .result()
                .outcome())
        .isEqualTo(Outcome.OUTPUT_LIMIT);
  }

  @ParameterizedTest
  @EnumSource
  void exceptionFromAnyCallIsTheCauseItself(TransformTest.Place place) {
    IOException broken = new IOException("broken");
    Transform<byte[], byte[]> atOpen =
        (downstream, context) -> {
          throw broken;
        };
    Transform<byte[], byte[]> atFinish =
        (downstream, context) ->
            new Transform.Step<>() {
              @Override
              public void accept(byte[] chunk) {}

              @Override
              public void finish() throws IOException {
                throw broken;
              }
            };

    assertThat(
            List.of(
                atOpen,
                atFinish,
                UPPER_CASE.andThen(Transform.byLine(throwing(broken))),
                GZIP.andThen(GUNZIP).andThen(atFinish)))
        .allSatisfy(
            transform -> {
              CommandException failure = failureOf(place.passing(utf8("a\n"), transform));
              assertThat(failure.result().outcome()).isEqualTo(Outcome.IO_FAILED);
              assertThat(failure).hasMessageContaining("broken").cause().isSameAs(broken);
            });
  }

  @ParameterizedTest
  @EnumSource
  void errorOrNullFailsTheRunToo(TransformTest.Place place) {
    AssertionError error = new AssertionError("broken");

    assertThat(
            failureOf(
                place.passing(
                    utf8("a"),
                    Transform.map(
                        chunk -> {
                          throw error;
                        }))))
        .cause()
        .isSameAs(error);
    assertThat(failureOf(place.passing(utf8("a"), Transform.map(chunk -> null))))
        .hasCauseInstanceOf(NullPointerException.class);
  }

  @ParameterizedTest
  @EnumSource
  void stepThatHangsIsAbortedAndDoesNotHoldUpClose(TransformTest.Place place) {
    AtomicBoolean aborted = new AtomicBoolean();
    try (Gate gate = new Gate()) {
      Transform<byte[], byte[]> stuck =
          (downstream, context) ->
              new Transform.Step<>() {
                @Override
                public void accept(byte[] chunk) {
                  gate.hold();
                }

                @Override
                public void finish() {
                  gate.hold();
                }

                @Override
                public void abort() {
                  aborted.set(true);
                }
              };
      Subprocess child =
          sandbox.start(place.passing(utf8("a"), stuck).gracePeriod(Duration.ofMillis(50)));
      gate.awaitCaller();

      closePromptly(child);

      assertThat(failureOf(child).result().outcome()).isEqualTo(Outcome.CANCELED);
      gate.release();
      until("the step is aborted", aborted::get);
    }
  }

  @Test
  void transformThatThrowsOnALinkStopsBothTreesAndIsNeverTheEndOfInput() throws Exception {
    IOException broken = new IOException("broken");
    Subprocess child =
        sandbox.start(
            sandbox
                .sh("echo $$ >>pids; " + UNTIL_GO + "echo a; exec sleep 300")
                .pipe(
                    sandbox.sh("echo $$ >>pids; read x; : >ended"),
                    Link.from(STDOUT).through(throwing(broken))));
    List<Long> pids = sandbox.awaitPids(2);

    sandbox.go();

    assertThat(failureOf(child)).cause().isSameAs(broken);
    assertThat(pids).allMatch(Pids::isGone);
    assertThat(sandbox.path("ended")).doesNotExist();
  }
}
