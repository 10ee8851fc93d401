package dev.brood;

import static dev.brood.support.Failures.failureOf;
import static dev.brood.support.Sandbox.PARENT_OF_SLEEPER;
import static dev.brood.support.Sandbox.SLEEPER;
import static dev.brood.support.Sandbox.UNTIL_GO;
import static dev.brood.support.Waiting.NEVER;
import static dev.brood.support.Waiting.PATIENCE;
import static dev.brood.support.Waiting.closePromptly;
import static dev.brood.support.Waiting.inBackground;
import static dev.brood.support.Waiting.promptly;
import static dev.brood.support.Waiting.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.io.Output;
import dev.brood.os.Signal;
import dev.brood.result.CommandException;
import dev.brood.result.Outcome;
import dev.brood.result.Result;
import dev.brood.support.Pids;
import dev.brood.support.Sandbox;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Interrupts, cancelled futures and {@code close()}. */
class CancellationTest {
  private static final Duration GRACE = Duration.ofMillis(300);

  @RegisterExtension final Sandbox sandbox = new Sandbox();

  private record Ending(Result result, boolean flagSet) {
    static Ending of(Result result) {
      return new Ending(result, Thread.interrupted());
    }
  }

  @Test
  void interruptStopsTheTreeAndKeepsTheFlag() throws Exception {
    Command command = sandbox.sh(PARENT_OF_SLEEPER).gracePeriod(NEVER).unchecked();

    Ending ending = interruptOnceRunning(command::run);

    assertThat(ending.flagSet()).isTrue();
    assertThat(ending.result().outcome()).isEqualTo(Outcome.CANCELED);
    assertThat(ending.result()).hasToString("Command was interrupted: " + command);
    assertThat(sandbox.pids().get(0)).matches(Pids::isReaped);
    assertThat(sandbox.pids()).allMatch(Pids::isGone);
  }

  @Test
  void interruptOfAwaitStillGivesTheGracePeriodAndThenKills() throws Exception {
    Command command = sandbox.sh("trap '' TERM; " + PARENT_OF_SLEEPER).gracePeriod(GRACE);
    Subprocess child = sandbox.start(command.unchecked());

    Ending ending = interruptOnceRunning(child::await);

    assertThat(ending.flagSet()).isTrue();
    assertThat(ending.result().outcome()).isEqualTo(Outcome.CANCELED);
    assertThat(ending.result().forced()).isTrue();
    assertThat(ending.result().duration()).isGreaterThanOrEqualTo(GRACE);
    assertThat(sandbox.pids()).allMatch(Pids::isGone);
  }

  @Test
  void interruptFromBeforeTheCallCancelsEvenAQuickCommand() {
    Command command =
        Command.of("true").stdout(Output.file(sandbox.path("out")), Output.capture()).unchecked();

    Ending ending =
        promptly(
            () -> {
              Thread.currentThread().interrupt();
              return Ending.of(command.run());
            });

    assertThat(ending.flagSet()).isTrue();
    assertThat(ending.result().outcome()).isEqualTo(Outcome.CANCELED);
  }

  @Test
  void closeOnAnInterruptedThreadStillWaitsAndKeepsTheFlag() throws Exception {
    Subprocess child =
        sandbox.start(sandbox.sh("trap '' TERM; " + PARENT_OF_SLEEPER).gracePeriod(GRACE));
    List<Long> pids = sandbox.awaitPids(2);

    boolean flagSet =
        promptly(
            () -> {
              Thread.currentThread().interrupt();
              child.close();
              return Thread.interrupted();
            });

    assertThat(flagSet).isTrue();
    assertThat(pids).allMatch(Pids::isGone);
  }

  @Test
  void cancellingTheFutureStopsTheTree() throws Exception {
    CompletableFuture<Result> future = sandbox.sh(PARENT_OF_SLEEPER).runAsync();
    List<Long> pids = sandbox.awaitPids(2);

    assertThat(future.cancel(false)).isTrue();

    assertThat(future).isCancelled();
    until("the tree is gone", () -> Pids.isReaped(pids.get(0)) && Pids.isGone(pids.get(1)));
  }

  @Test
  void cancelDoesNotWaitForTheGracePeriod() throws Exception {
    CompletableFuture<Result> future =
        sandbox.sh("trap '' TERM; " + SLEEPER).gracePeriod(NEVER).runAsync();
    List<Long> pids = sandbox.awaitSleepers(1);

    assertThat(promptly(() -> future.cancel(true))).isTrue();

    assertThat(pids).noneMatch(Pids::isGone);
  }

  @Test
  void completingTheFutureByOtherMeansStopsTheTree() throws Exception {
    CompletableFuture<Result> completed = sandbox.sh(SLEEPER).runAsync();
    CompletableFuture<Result> expired = sandbox.sh(SLEEPER).runAsync();
    List<Long> pids = sandbox.awaitSleepers(2);

    assertThat(completed.complete(Result.builder("fake", "fake").build())).isTrue();
    assertThat(expired.orTimeout(1, TimeUnit.MILLISECONDS)).failsWithin(PATIENCE);

    until("both children are reaped", () -> pids.stream().allMatch(Pids::isReaped));
  }

  @Test
  void cancellingADerivedFutureLeavesTheRunAlone() throws Exception {
    CompletableFuture<Result> future = sandbox.sh(UNTIL_GO + "echo done").runAsync();

    assertThat(future.thenApply(Result::stdout).cancel(true)).isTrue();
    sandbox.go();

    assertThat(future).succeedsWithin(PATIENCE).extracting(Result::stdout).isEqualTo("done");
  }

  @Test
  void closeStopsTheTreeAndAwaitSaysSo() throws Exception {
    Command command = sandbox.sh(PARENT_OF_SLEEPER).gracePeriod(NEVER);
    Subprocess child = sandbox.start(command);
    List<Long> pids = sandbox.awaitPids(2);

    closePromptly(child);

    assertThat(child.isAlive()).isFalse();
    assertThat(child.pid()).matches(Pids::isReaped);
    assertThat(pids).allMatch(Pids::isGone);
    CommandException failure = failureOf(child);
    assertThat(failure.result().outcome()).isEqualTo(Outcome.CANCELED);
    assertThat(failure.shortMessage()).isEqualTo("Command was closed: " + command);
  }

  @Test
  void everyThreadThatClosesOrAwaitsReturnsOnceTheTreeIsGone() throws Exception {
    Subprocess child =
        sandbox.start(sandbox.sh("trap '' TERM; " + SLEEPER).gracePeriod(GRACE).unchecked());
    sandbox.awaitSleepers(1);
    List<CompletableFuture<Boolean>> sawItGone = new ArrayList<>();

    for (int i = 0; i < 3; i++) {
      sawItGone.add(inBackground(() -> child.await().forced() && Pids.isReaped(child.pid())));
      sawItGone.add(
          inBackground(
              () -> {
                child.close();
                return Pids.isReaped(child.pid());
              }));
    }

    assertThat(sawItGone).allMatch(thread -> promptly(thread::get));
  }

  @Test
  void closeRightAfterStartAsksPolitely() {
    Command command = Command.of("sleep", "300").cwd(sandbox.directory()).gracePeriod(NEVER);

    for (int i = 0; i < 30; i++) {
      Subprocess child = sandbox.start(command);
      closePromptly(child);

      assertThat(failureOf(child).result().signal()).contains(Signal.TERM);
    }
  }

  @Test
  void closeAfterTheEndChangesNothing() {
    Subprocess child = sandbox.start(Brood.command("echo hi"));
    Result result = child.await();

    closePromptly(child);

    assertThat(child.await()).isSameAs(result);
  }

  private Ending interruptOnceRunning(Callable<Result> wait) throws IOException {
    CompletableFuture<Thread> waiter = new CompletableFuture<>();
    CompletableFuture<Ending> ending =
        inBackground(
            () -> {
              waiter.complete(Thread.currentThread());
              return Ending.of(wait.call());
            });
    sandbox.awaitPids(2);
    waiter.join().interrupt();
    return promptly(ending::get);
  }
}
