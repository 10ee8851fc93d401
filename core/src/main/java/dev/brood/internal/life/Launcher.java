package dev.brood.internal.life;

import dev.brood.internal.engine.Child;
import dev.brood.internal.engine.Engine;
import dev.brood.internal.engine.ExitStatus;
import dev.brood.internal.engine.Pipe;
import dev.brood.internal.plan.Errno;
import dev.brood.internal.plan.Launch;
import dev.brood.internal.plan.Launches;
import dev.brood.internal.plan.Pipeline;
import dev.brood.internal.plan.ProgramFile;
import dev.brood.internal.plan.Stage;
import dev.brood.internal.plan.StartFailure;
import dev.brood.internal.plan.Wiring;
import dev.brood.internal.stream.RunStreams;
import dev.brood.internal.thread.Clock;
import dev.brood.os.Capability;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * Starts the stages of one run, on the caller's thread. All that can be checked is checked for
 * every stage before a file is touched or the first child starts.
 */
final class Launcher implements Runnable {
  /** A file that was just written may still be open in a child that another thread is spawning. */
  private static final long LONGEST_BUSY_PAUSE_MILLIS = 256;

  private final Engine engine;
  private final Run run;
  private final List<StageRun> stages;
  private final Wiring wiring;
  private final List<Pipe> pipes = new ArrayList<>();
  private int current;

  private Launcher(Engine engine, Run run, Wiring wiring) {
    this.engine = engine;
    this.run = run;
    this.stages = run.stages();
    this.wiring = wiring;
  }

  /** Starts a run. Only a command that contradicts itself or the engine is thrown back. */
  static Run start(Pipeline pipeline, boolean callerWaits) {
    EngineChoice choice = EngineChoice.get();
    for (Stage stage : pipeline.stages()) {
      choice.requireSignal(stage.lifetime().killSignal());
    }
    Wiring wiring = new Wiring(pipeline);
    if (wiring.hasExtraDescriptors()) {
      choice.require(Capability.EXTRA_DESCRIPTORS, "A descriptor above stderr");
    }
    Run run = new Run(choice.engine(), pipeline, wiring);
    Announcer announcer = run.announcer();
    if (announcer != null) {
      announcer.starting();
    }
    if (Thread.currentThread().isInterrupted()) {
      run.stop(StopCause.interrupted(new InterruptedException("Interrupted before the start")));
    }
    LiveRuns.add(run);
    Guardian.ensureStarted(choice);
    Runnable launch = new Launcher(choice.engine(), run, wiring);
    if (callerWaits) {
      choice.engine().launchAndAttend(launch);
    } else {
      launch.run();
    }
    return run;
  }

  /** Starts the children and the streams. A failure stops the run, and is not thrown. */
  @Override
  public void run() {
    try {
      launch(run.streams());
    } finally {
      for (Pipe pipe : pipes) {
        pipe.release();
      }
      run.launched();
    }
  }

  private void launch(RunStreams streams) {
    try {
      if (!run.isStopped()) {
        List<Launch> launches = prepare(streams);
        for (current = 0; current < stages.size() && !run.isStopped(); current++) {
          StageRun stage = stages.get(current);
          stage.guard();
          run.started(stage, spawn(launches.get(current), status -> run.exited(stage, status)));
        }
      }
    } catch (StartFailure failure) {
      run.stop(StopCause.of(current, failure));
    } catch (RuntimeException | Error unforeseen) {
      StartFailure failure = new StartFailure(null, unforeseen.toString());
      failure.initCause(unforeseen);
      run.stop(StopCause.of(current, failure));
    }
    if (stages.get(0).child == null) {
      streams.skip();
    } else {
      streams.start(pipes);
    }
  }

  private List<Launch> prepare(RunStreams streams) throws StartFailure {
    List<Launch> launches = new ArrayList<>(stages.size());
    for (current = 0; current < stages.size(); current++) {
      StageRun stage = stages.get(current);
      Launch launch =
          Launches.of(stage.stage, wiring.descriptors(current), engine.charset(), stage.mark);
      stage.launch = launch;
      launches.add(launch);
    }
    current = StopCause.WHOLE_RUN;
    Clock.DEADLINES.start();
    Stopper.prepare();
    streams.prepare();
    for (int i = 0; i < wiring.pipes(); i++) {
      pipes.add(engine.newPipe());
    }
    for (Wiring.Outlet outlet : wiring.outlets()) {
      stages.get(outlet.stage()).outputPipes.add(pipes.get(outlet.pipe()).inode());
    }
    wiring.files().prepare();
    return launches;
  }

  private Child spawn(Launch launch, Consumer<ExitStatus> onExit) throws StartFailure {
    for (long pause = 1; ; pause *= 2) {
      try {
        return engine.spawn(launch, pipes, onExit);
      } catch (StartFailure refusal) {
        if (refusal.errno() == Errno.ETXTBSY && pause <= LONGEST_BUSY_PAUSE_MILLIS) {
          LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(pause));
          continue;
        }
        ProgramFile file = ProgramFile.of(launch);
        if (refusal.errno() == Errno.ENOEXEC && file.isBareScript()) {
          return engine.spawn(throughShell(launch), pipes, onExit);
        }
        throw file.explain(refusal);
      }
    }
  }

  // As execvp, the shells and ProcessBuilder do.
  private static Launch throughShell(Launch script) {
    List<String> words = new ArrayList<>(List.of("/bin/sh", script.program()));
    words.addAll(script.argv().subList(1, script.argv().size()));
    return script.through(words);
  }
}
