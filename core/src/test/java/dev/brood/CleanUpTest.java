package dev.brood;

import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.io.Input;
import dev.brood.io.Output;
import dev.brood.io.Transform;
import dev.brood.result.Outcome;
import dev.brood.support.Sandbox;
import dev.brood.support.Waiting;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What becomes of the caller's sources and transforms when a run has no more use for them. */
class CleanUpTest {
  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void anAbortThatBlocksHoldsUpNoRun() {
    CompletableFuture<Boolean> aborting = new CompletableFuture<>();
    CompletableFuture<Boolean> release = new CompletableFuture<>();
    Transform<byte[], byte[]> stubborn =
        (downstream, context) ->
            new Transform.Step<>() {
              @Override
              public void accept(byte[] chunk) {
                throw new IllegalStateException("No");
              }

              @Override
              public void abort() {
                aborting.complete(true);
                release.join();
              }
            };
    try {
      Command failing = sandbox.sh("echo x").stdout(Output.capture().through(stubborn)).unchecked();

      assertThat(Waiting.promptly(failing::run).outcome()).isEqualTo(Outcome.IO_FAILED);
      assertThat(Waiting.promptly(aborting::join)).isTrue();
      assertThat(Waiting.promptly(() -> sandbox.sh("echo ok").runAsync().join()).stdout())
          .isEqualTo("ok");
    } finally {
      release.complete(true);
    }
  }

  @Test
  void aStreamOfLinesIsClosedEvenIfItIsNeverRead() {
    AtomicInteger closed = new AtomicInteger();
    Input unstarted = Input.lines(Stream.of("a").onClose(closed::incrementAndGet));
    Input unreached = Input.lines(Stream.of("b").onClose(closed::incrementAndGet));

    Command.of("no-such-program").stdin(unstarted).unchecked().run();
    Command.of("true").stdin(Input.lines(Stream.generate(() -> "y")), unreached).run();

    Waiting.eventually(() -> assertThat(closed).hasValue(2));
  }
}
