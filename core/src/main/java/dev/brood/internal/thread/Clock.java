package dev.brood.internal.thread;

import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * One thread that runs tasks when they are due. It is started before the first child and then
 * stays, since a child that uses up the limit on processes leaves no room to start the thread that
 * stops it.
 */
public final class Clock {
  /** For every run's deadlines. Its tasks must not block. */
  public static final Clock DEADLINES = new Clock("timer");

  private final ScheduledThreadPoolExecutor executor;
  private volatile boolean started;

  /** Makes a clock whose thread is named for {@code job}. */
  public Clock(String job) {
    executor = new ScheduledThreadPoolExecutor(1, task -> Threads.create(job, task));
    executor.setRemoveOnCancelPolicy(true);
  }

  /** Starts the thread unless that is done. Without room for one, it throws OutOfMemoryError. */
  public void start() {
    if (!started) {
      executor.prestartCoreThread();
      started = true;
    }
  }

  /** Runs {@code task} after {@code delay}. */
  public Future<?> after(Duration delay, Runnable task) {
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
