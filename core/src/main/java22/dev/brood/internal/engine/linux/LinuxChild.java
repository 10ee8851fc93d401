package dev.brood.internal.engine.linux;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.brood.internal.engine.Child;
import dev.brood.internal.engine.ExitStatus;
import dev.brood.internal.plan.StartFailure;
import dev.brood.os.Signal;
import java.io.UncheckedIOException;
import java.util.function.Consumer;

/**
 * A child that the loop watches through a pidfd. It stays a zombie until it is released, which
 * keeps its pid, and with that the id of its group, from being given to another process.
 */
final class LinuxChild implements Child, EventLoop.Handler {
  private final int pid;
  private final boolean leadsGroup;
  private final Consumer<ExitStatus> onExit;
  private final EventLoop.Watch watch;

  @GuardedBy("this")
  private boolean exited;

  @GuardedBy("this")
  private boolean released;

  @GuardedBy("this")
  private boolean reaped;

  private LinuxChild(EventLoop loop, int pid, boolean leadsGroup, Consumer<ExitStatus> onExit)
      throws StartFailure {
    this.pid = pid;
    this.leadsGroup = leadsGroup;
    this.onExit = onExit;
    this.watch = loop.watch(Processes.openPidfd(pid), this);
  }

  /** Watches a child that was just spawned. One that cannot be watched is killed and reaped. */
  static Child watch(EventLoop loop, int pid, boolean leadsGroup, Consumer<ExitStatus> onExit)
      throws StartFailure {
    LinuxChild child = null;
    try {
      child = new LinuxChild(loop, pid, leadsGroup, onExit);
      child.watch.arm(Epoll.READABLE);
      return child;
    } catch (StartFailure e) {
      if (child != null) {
        child.watch.close();
      }
      if (!(Processes.peek(pid) instanceof ExitStatus.Lost)) {
        Processes.signalChild(pid, leadsGroup, Signal.KILL);
        Processes.reap(pid);
      }
      throw e;
    }
  }

  @Override
  public long pid() {
    return pid;
  }

  @Override
  public synchronized boolean holdsPid() {
    return !reaped;
  }

  @Override
  public boolean leadsGroup() {
    return leadsGroup;
  }

  @Override
  public synchronized void signal(Signal signal) {
    if (!reaped) {
      Processes.signalChild(pid, leadsGroup, signal);
    }
  }

  @Override
  public synchronized void release() {
    released = true;
    reapIfDue();
  }

  @Override
  public void ready(int events) {
    ExitStatus status = Processes.peek(pid);
    if (status == null) {
      awaitTracer();
      return;
    }
    watch.close();
    synchronized (this) {
      exited = true;
      reaped = status instanceof ExitStatus.Lost;
      reapIfDue();
    }
    onExit.accept(status);
  }

  // A debugger that traces the child hears of its exit before the parent may.
  private void awaitTracer() {
    try {
      watch.arm(Epoll.READABLE);
    } catch (StartFailure e) {
      throw new UncheckedIOException(e);
    }
  }

  @GuardedBy("this")
  private void reapIfDue() {
    if (exited && released && !reaped) {
      reaped = true;
      Processes.reap(pid);
    }
  }
}
