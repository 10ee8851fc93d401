package dev.brood.internal.life;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.brood.internal.engine.Child;
import dev.brood.internal.engine.Engine;
import dev.brood.internal.engine.ExitStatus;
import dev.brood.internal.plan.Pipeline;
import dev.brood.internal.plan.Stage;
import dev.brood.internal.plan.Wiring;
import dev.brood.internal.stream.RunStreams;
import dev.brood.internal.stream.StreamFailure;
import dev.brood.internal.stream.StreamObserver;
import dev.brood.os.Signal;
import dev.brood.result.Outcome;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * The supervision of one run, from its start until nothing of it is left.
 *
 * <p>A run has no thread. Events come from the engine, the streams, the timer, the stopper and the
 * caller; each changes the state under this object's lock and then calls {@link #advance}, which
 * alone moves from one {@link Phase} to the next. Nothing that is done under the lock blocks.
 *
 * <pre>
 * LAUNCHING → RUNNING → LINGERING ───────────────→ ENDED
 *                └──────────┴→ STOPPING → DRAINING ──┘
 * </pre>
 *
 * <p>The pipes stay open until the tree is gone: closed sooner, they would kill a child by SIGPIPE
 * in the middle of its clean-up, and lose what it says.
 */
final class Run implements StreamObserver {
  private enum Phase {
    /** The caller's thread is starting the children. */
    LAUNCHING,
    /** A child is alive. */
    RUNNING,
    /** The children ended by themselves; the outputs have not. */
    LINGERING,
    /** The stopper is ending the trees. */
    STOPPING,
    /** The trees are gone; their last output is being delivered. */
    DRAINING,
    ENDED
  }

  /** Time enough for output that is already on its way. */
  private static final Duration MOMENT = Duration.ofMillis(500);

  private final Engine engine;
  private final Pipeline pipeline;
  private final List<StageRun> stages = new ArrayList<>(1);
  private final RunStreams streams;
  private final Birth birth = Birth.now();
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

  @GuardedBy("this")
  private Phase phase = Phase.LAUNCHING;

  @GuardedBy("this")
  private @Nullable StopCause cause;

  @GuardedBy("this")
  private boolean outputsSettled;

  @GuardedBy("this")
  private final List<Future<?>> timers = new ArrayList<>(0);

  private volatile long endedNanos;

  private Run(Engine engine, Pipeline pipeline, Wiring wiring) {
    this.engine = engine;
    this.pipeline = pipeline;
    for (Stage stage : pipeline.stages()) {
      stages.add(new StageRun(stage));
    }
    this.streams = new RunStreams(pipeline.stages(), wiring, this);
  }

  /** Starts a run. Only a command that contradicts itself or the engine is thrown back. */
  static Run start(Pipeline pipeline) {
    EngineChoice choice = EngineChoice.get();
    for (Stage stage : pipeline.stages()) {
      choice.requireSignal(stage.lifetime().killSignal());
    }
    Wiring wiring = new Wiring(pipeline);
    Run run = new Run(choice.engine(), pipeline, wiring);
    if (Thread.currentThread().isInterrupted()) {
      run.stop(StopCause.interrupted(new InterruptedException("Interrupted before the start")));
    }
    LiveRuns.add(run);
    try {
      new Launcher(choice.engine(), run, run.stages, wiring).launch(run.streams);
    } finally {
      run.launched();
    }
    return run;
  }

  Pipeline pipeline() {
    return pipeline;
  }

  List<StageRun> stages() {
    return stages;
  }

  RunStreams streams() {
    return streams;
  }

  /** Completes when nothing is left, on a thread of Brood's that must not be held up. */
  CompletableFuture<Boolean> ended() {
    return ended;
  }

  /** Returns the time from the start until {@code nanos}, or until the end if that is 0. */
  Duration timeUntil(long nanos) {
    return Duration.ofNanos((nanos == 0 ? endedNanos : nanos) - birth.nanos());
  }

  synchronized @Nullable StopCause cause() {
    return cause;
  }

  boolean isStopped() {
    return cause() != null;
  }

  boolean isAlive() {
    for (StageRun stage : stages) {
      if (stage.isRunning()) {
        return true;
      }
    }
    return false;
  }

  /** Signals every stage's tree, unless all the children have ended. */
  boolean kill(Signal signal) {
    EngineChoice.get().requireSignal(signal);
    if (!isAlive()) {
      return false;
    }
    ProcessTree.signalAll(trees(), birth, signal);
    return true;
  }

  /** Stops the run, unless it has ended or an earlier cause is stopping it. */
  synchronized void stop(StopCause newCause) {
    if (phase == Phase.LINGERING && newCause.outcome() == Outcome.CANCELED) {
      // A caller who closes a child that has exited must not turn its success into a failure, or
      // kill its daemons, just because the end of a pipe has not been read yet.
      after(MOMENT, () -> stopNow(newCause));
    } else {
      stopNow(newCause);
    }
  }

  synchronized void exited(StageRun stage, ExitStatus status) {
    stage.endedNanos = System.nanoTime();
    stage.status = status;
    if (phase == Phase.STOPPING) {
      Stopper.lookAgain();
    }
    advance();
  }

  @Override
  public void failed(StreamFailure failure) {
    stop(StopCause.of(failure));
  }

  @Override
  public synchronized void settled() {
    outputsSettled = true;
    advance();
  }

  private synchronized void stopNow(StopCause newCause) {
    if (cause == null && phase != Phase.ENDED) {
      cause = newCause;
      for (StageRun stage : stages) {
        stage.cutShort = stage.status == null;
      }
      advance();
    }
  }

  private synchronized void launched() {
    phase = Phase.RUNNING;
    Duration timeout = pipeline.timeout();
    if (timeout != null) {
      after(timeout.minus(birth.elapsed()), () -> stop(StopCause.timedOut(timeout)));
    }
    advance();
  }

  private synchronized void treesGone(long stoppedNanos) {
    phase = Phase.DRAINING;
    streams.finishOutputs();
    Duration left = pipeline.grace().minusNanos(System.nanoTime() - stoppedNanos);
    after(left.compareTo(MOMENT) > 0 ? left : MOMENT, streams::abandonReceivers);
    advance();
  }

  @GuardedBy("this")
  private void advance() {
    if (cause != null && (phase == Phase.RUNNING || phase == Phase.LINGERING)) {
      beginStopping();
    }
    if (phase == Phase.RUNNING && !isAlive()) {
      phase = Phase.LINGERING;
      if (!outputsSettled) {
        after(pipeline.linger(), streams::finishOutputs);
        streams.expectLastWords();
      }
    }
    if (outputsSettled && (phase == Phase.LINGERING || phase == Phase.DRAINING)) {
      end();
    }
  }

  @GuardedBy("this")
  private void beginStopping() {
    List<ProcessTree> trees = trees();
    if (trees.isEmpty()) {
      phase = Phase.DRAINING;
      return;
    }
    phase = Phase.STOPPING;
    long now = System.nanoTime();
    // A child that is held back by an unread pipe could not finish its clean-up.
    streams.expectLastWords();
    Stopper.stop(trees, birth, () -> treesGone(now));
  }

  @GuardedBy("this")
  private void end() {
    phase = Phase.ENDED;
    endedNanos = System.nanoTime();
    for (Future<?> timer : timers) {
      timer.cancel(false);
    }
    streams.closeInputs();
    if (cause != null) {
      streams.closeOutputs();
    }
    for (StageRun stage : stages) {
      Child child = stage.child;
      if (child != null) {
        child.release();
      }
    }
    LiveRuns.remove(this);
    ended.complete(true);
  }

  @GuardedBy("this")
  private void after(Duration delay, Runnable task) {
    timers.add(Clock.DEADLINES.after(delay, task));
  }

  private List<ProcessTree> trees() {
    List<ProcessTree> trees = new ArrayList<>();
    for (StageRun stage : stages) {
      Child child = stage.child;
      if (child != null) {
        trees.add(new ProcessTree(engine, stage, child));
      }
    }
    return trees;
  }
}
