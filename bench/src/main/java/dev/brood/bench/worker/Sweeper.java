package dev.brood.bench.worker;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Kills this JVM's descendants when it exits, since the peers would leave theirs running. */
final class Sweeper {
  private static final Duration PATIENCE = Duration.ofSeconds(10);
  private static final Duration PAUSE = Duration.ofMillis(20);

  private final Thread starter;
  private volatile boolean begun;
  private volatile boolean starterIsDone;

  private Sweeper(Thread starter) {
    this.starter = starter;
  }

  /** Takes the thread that starts children, which is interrupted until it says that it is done. */
  static Sweeper installFor(Thread starter) {
    Sweeper sweeper = new Sweeper(starter);
    Runtime.getRuntime().addShutdownHook(new Thread(sweeper::sweep, "bench-sweeper"));
    return sweeper;
  }

  boolean hasBegun() {
    return begun;
  }

  void noMoreChildren() {
    starterIsDone = true;
  }

  private void sweep() {
    begun = true;
    // SmallRye throws once for each child that ends while the JVM exits.
    Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {});
    long began = System.nanoTime();
    while (!starterIsDone && System.nanoTime() - began < PATIENCE.toNanos()) {
      starter.interrupt();
      killDescendants();
      LockSupport.parkNanos(PAUSE.toNanos());
    }
    // An asynchronous start may still be under way.
    LockSupport.parkNanos(PAUSE.toNanos());
    killDescendants();
  }

  private static void killDescendants() {
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
  }
}
