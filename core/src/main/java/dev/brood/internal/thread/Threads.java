package dev.brood.internal.thread;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Makes all of Brood's threads. They are daemons, and keep nothing of the thread that made them.
 */
public final class Threads {
  /** How long a thread that has no work waits for some before it ends. */
  private static final long IDLE_SECONDS = 2;

  private static final Duration RETRY = Duration.ofMillis(100);

  private Threads() {}

  /** Returns a thread that has not been started. */
  public static Thread create(String job, Runnable task) {
    Thread thread = new Thread(null, task, "brood-" + job, 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(Threads.class.getClassLoader());
    return thread;
  }

  /**
   * Returns the executor for work that may block. It has a thread for every task at once. It never
   * refuses one: if the system allows no more threads, the task waits until it does.
   */
  public static Executor blocking() {
    return Threads::executeWhenPossible;
  }

  /** Reports a failure that no run can be blamed for, without ending the current thread. */
  public static void report(Throwable failure) {
    Thread thread = Thread.currentThread();
    thread.getUncaughtExceptionHandler().uncaughtException(thread, failure);
  }

  private static void executeWhenPossible(Runnable task) {
    try {
      Blocking.POOL.execute(task);
    } catch (OutOfMemoryError noThread) {
      Future<?> unused = Clock.DEADLINES.after(RETRY, () -> executeWhenPossible(task));
    }
  }

  private static final class Blocking {
    static final Executor POOL =
        new ThreadPoolExecutor(
            0,
            Integer.MAX_VALUE,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            task -> create("worker", task));
  }
}
