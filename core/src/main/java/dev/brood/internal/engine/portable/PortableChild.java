package dev.brood.internal.engine.portable;

import dev.brood.internal.engine.Child;
import dev.brood.internal.engine.ExitStatus;
import dev.brood.internal.thread.Threads;
import dev.brood.os.Signal;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.Consumer;

/** A {@link Process}. The JDK reaps it the moment it exits. */
final class PortableChild implements Child {
  /** What the JDK adds to a signal's number to make an exit value of it. */
  private static final int SIGNAL_BASE = 128;

  private final Process process;
  private final Set<Signal> sent = new CopyOnWriteArraySet<>();

  private PortableChild(Process process) {
    this.process = process;
  }

  /** Takes a thread to wait: {@link Process#onExit} would queue in the common pool. */
  static Child watch(Process process, Consumer<ExitStatus> onExit) {
    PortableChild child = new PortableChild(process);
    Threads.blocking().execute(() -> onExit.accept(child.awaitExit()));
    return child;
  }

  @Override
  public long pid() {
    return process.pid();
  }

  @Override
  public boolean holdsPid() {
    return process.isAlive();
  }

  @Override
  public boolean leadsGroup() {
    return false;
  }

  // Through the handle: Process.destroy would close the pipes, and lose the child's last words.
  @Override
  public void signal(Signal signal) {
    if (process.isAlive()) {
      sent.add(signal);
      Signals.send(List.of(process.toHandle()), signal);
    }
  }

  @Override
  public void release() {}

  private ExitStatus awaitExit() {
    while (true) {
      try {
        return statusOf(process.waitFor());
      } catch (InterruptedException stray) {
        // The run cannot end without the status, so wait on.
      }
    }
  }

  private ExitStatus statusOf(int exitValue) {
    for (Signal signal : sent) {
      if (exitValue == SIGNAL_BASE + signal.number()) {
        return new ExitStatus.Signaled(signal);
      }
    }
    return new ExitStatus.Exited(exitValue);
  }
}
