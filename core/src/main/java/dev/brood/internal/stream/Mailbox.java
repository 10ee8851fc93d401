package dev.brood.internal.stream;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.brood.internal.thread.Threads;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * Makes one run's calls to the user's code, in order and one at a time. It has a thread only while
 * it has work, and shares it with no other run, so a call that blocks holds up nobody else.
 */
public final class Mailbox {
  @GuardedBy("this")
  private final Queue<Runnable> tasks = new ArrayDeque<>();

  @GuardedBy("this")
  private @Nullable FutureTask<?> worker;

  @GuardedBy("this")
  private boolean abandoned;

  /** Makes an empty mailbox. */
  public Mailbox() {}

  /** Queues a task, which must not throw. */
  public synchronized void post(Runnable task) {
    if (abandoned) {
      return;
    }
    tasks.add(task);
    if (worker == null) {
      FutureTask<?> next = new FutureTask<>(this::work, true);
      Threads.blocking().execute(next);
      worker = next;
    }
  }

  /** Drops the queued tasks and all later ones, and interrupts the one that is running. */
  public void abandon() {
    FutureTask<?> running;
    synchronized (this) {
      abandoned = true;
      tasks.clear();
      running = worker;
    }
    if (running != null) {
      Interrupts.cancel(running);
    }
  }

  private void work() {
    for (Runnable task; (task = next()) != null; ) {
      task.run();
    }
  }

  private synchronized @Nullable Runnable next() {
    Runnable task = tasks.poll();
    if (task == null) {
      worker = null;
    }
    return task;
  }
}
