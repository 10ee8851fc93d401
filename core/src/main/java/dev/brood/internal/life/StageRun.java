package dev.brood.internal.life;

import dev.brood.internal.engine.Child;
import dev.brood.internal.engine.ExitStatus;
import dev.brood.internal.plan.Launch;
import dev.brood.internal.plan.Mark;
import dev.brood.internal.plan.Stage;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** What is known so far of one stage of a run. Each field is set once, and any thread may look. */
final class StageRun {
  final Stage stage;
  final int index;
  final Mark mark = Mark.next();

  /** The inodes of the pipes on which the JVM reads it. */
  final List<Long> outputPipes = new CopyOnWriteArrayList<>();

  private volatile RunTable.@Nullable Entry guarded;
  volatile @Nullable Launch launch;
  volatile @Nullable Child child;
  volatile @Nullable ExitStatus status;
  volatile long endedNanos;

  /** Whether it had not ended by itself when the run was stopped. */
  volatile boolean cutShort;

  /** Whether another process reads it, whose end may then rightly end it by SIGPIPE. */
  volatile boolean feedsPipe;

  /** Whether its grace period ran out. */
  volatile boolean forced;

  /** Whether some of its tree was still alive when Brood gave up. */
  volatile boolean survived;

  StageRun(Stage stage, int index) {
    this.index = index;
    this.stage = stage;
  }

  boolean isRunning() {
    return child != null && status == null;
  }

  /** Makes the stage known to the guardian, before its child exists. */
  void guard() {
    guarded = Guardian.guard(this);
  }

  void started(Child started) {
    child = started;
    RunTable.Entry entry = guarded;
    if (entry != null) {
      entry.started(started.pid());
    }
  }

  /** Takes the stage from the guardian, and only then gives up its pid. */
  void release() {
    RunTable.Entry entry = guarded;
    if (entry != null) {
      entry.remove();
    }
    Child started = child;
    if (started != null) {
      started.release();
    }
  }
}
