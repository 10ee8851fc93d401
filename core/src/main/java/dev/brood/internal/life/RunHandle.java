package dev.brood.internal.life;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.brood.internal.engine.Child;
import dev.brood.internal.engine.Threads;
import dev.brood.internal.plan.Pipeline;
import dev.brood.internal.stream.RunStreams;
import dev.brood.internal.stream.StreamFailure;
import dev.brood.os.Signal;
import dev.brood.result.Outcome;
import dev.brood.result.Result;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The caller's side of a run: the ways to wait for it. The result is put together here, by whoever
 * asks first, so that no shared thread spends time on one run's output.
 */
public final class RunHandle {
  private final Run run;

  @GuardedBy("this")
  private @Nullable Verdict verdict;

  private RunHandle(Run run) {
    this.run = run;
  }

  /** Starts {@code pipeline}. If it cannot start, that is the run's result. */
  public static RunHandle start(Pipeline pipeline) {
    return new RunHandle(Run.start(pipeline));
  }

  /** Returns this, after throwing a checked run's failure to start. */
  public RunHandle requireStarted() {
    if (lastChild() == null) {
      Result unused = await();
    }
    return this;
  }

  /** Returns the last stage's pid. */
  public long pid() {
    Child child = lastChild();
    if (child == null) {
      throw new IllegalStateException("There is no pid. " + verdictAtEnd().result());
    }
    return child.pid();
  }

  /** Returns whether any stage is running. */
  public boolean isAlive() {
    return run.isAlive();
  }

  /** Signals the trees, and returns whether any stage was running. */
  public boolean kill(Signal signal) {
    return run.kill(signal);
  }

  /** Returns the streams that the caller reads and writes. */
  public RunStreams streams() {
    return run.streams();
  }

  /** Waits for the end, which an interrupt brings about, and returns or throws the result. */
  public Result await() {
    return verdictAtEnd().resultOrThrow();
  }

  /** Returns the future result. Whoever else completes it stops the run. */
  @SuppressWarnings("FutureReturnValueIgnored") // Neither callback throws.
  public CompletableFuture<Result> future() {
    CompletableFuture<Result> future = new CompletableFuture<>();
    future.whenComplete((result, failure) -> run.stop(StopCause.CANCELED));
    // The user's dependent stages run on the thread that completes the future.
    run.ended().thenRunAsync(() -> complete(future), Threads.blocking());
    return future;
  }

  /** Returns the lines of the stdout that the run offers. */
  public Stream<String> lines() {
    return Lines.of(this, run.pipeline());
  }

  /** Stops the run and waits for its end, through any interrupt. */
  public void close() {
    run.stop(StopCause.CLOSED);
    run.ended().join();
  }

  @Override
  public String toString() {
    return run.pipeline().escaped();
  }

  /** Waits for the end, and returns whether the run was canceled. */
  boolean awaitCanceled() {
    return verdictAtEnd().result().outcome() == Outcome.CANCELED;
  }

  /** Fails the run for what its reader found, even if it has ended meanwhile. */
  void failWhileReading(StreamFailure failure) {
    StopCause found = StopCause.of(failure);
    run.stop(found);
    run.ended().join();
    StopCause first = run.cause();
    synchronized (this) {
      verdict = new Verdict(run, first == null ? found : first);
    }
  }

  private void complete(CompletableFuture<Result> future) {
    try {
      if (!future.isDone()) {
        future.complete(await());
      }
    } catch (RuntimeException | Error failure) {
      future.completeExceptionally(failure);
    }
  }

  private Verdict verdictAtEnd() {
    try {
      run.ended().get();
    } catch (InterruptedException e) {
      run.stop(StopCause.interrupted(e));
      run.ended().join();
      Thread.currentThread().interrupt();
    } catch (ExecutionException impossible) {
      throw new AssertionError(impossible);
    }
    synchronized (this) {
      if (verdict == null) {
        verdict = new Verdict(run, run.cause());
      }
      return verdict;
    }
  }

  private @Nullable Child lastChild() {
    List<StageRun> stages = run.stages();
    return stages.get(stages.size() - 1).child;
  }
}
