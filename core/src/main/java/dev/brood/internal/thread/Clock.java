package dev.brood.internal.life;

import dev.brood.internal.thread.Threads;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** One thread that runs tasks when they are due, and exists only while there are any. */
final class Clock {
  /** For every run's deadlines. Its tasks must not block. */
  static final Clock DEADLINES = new Clock("timer");

  private final ScheduledThreadPoolExecutor executor;

  Clock(String job) {
    executor = new ScheduledThreadPoolExecutor(1, task -> Threads.create(job, task));
    executor.setRemoveOnCancelPolicy(true);
    executor.setKeepAliveTime(Threads.IDLE_SECONDS, TimeUnit.SECONDS);
    executor.allowCoreThreadTimeOut(true);
  }

  Future<?> after(Duration delay, Runnable task) {
    return executor.schedule(() -> runReporting(task), delay.toNanos(), TimeUnit.NANOSECONDS);
  }

  // Nobody asks the future for a failure.
  private static void runReporting(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException | Error e) {
      Threads.report(e);
    }
  }
}
