package dev.brood.bench.row;

import dev.brood.bench.contender.Library;
import dev.brood.bench.contender.Library.Child;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;

/** A batch of {@code sleep} children. After a failure, the worker's exit kills them. */
record Sleepers(List<Child> children, long nanosToStart) {
  static final String PROGRAM = "/bin/sleep";

  /** Outlasts any round, yet ends the children of a worker that was killed outright. */
  static final String SECONDS = "300";

  private static final Duration PATIENCE = Duration.ofSeconds(60);

  static Sleepers start(Library library, int count) throws Exception {
    List<String> argv = List.of(PROGRAM, SECONDS);
    List<Child> children = new ArrayList<>(count);
    long began = System.nanoTime();
    while (children.size() < count) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      children.add(library.start(argv));
    }
    return new Sleepers(children, System.nanoTime() - began);
  }

  /** Checks with the system that all are alive, kills them, and checks that all are reaped. */
  void stop() throws Exception {
    await("all alive", () -> find().size() == children.size());
    List<ProcessHandle> processes = find();
    processes.forEach(ProcessHandle::destroyForcibly);
    for (Child child : children) {
      child.awaitEnd();
    }
    await("all gone", () -> processes.stream().noneMatch(ProcessHandle::isAlive));
  }

  /** Leaves out any child that a library keeps for itself. */
  private static List<ProcessHandle> find() {
    String[] arguments = {SECONDS};
    return ProcessHandle.current()
        .children()
        .filter(child -> Arrays.equals(child.info().arguments().orElse(null), arguments))
        .toList();
  }

  private static void await(String state, BooleanSupplier holds)
      throws InterruptedException, TimeoutException {
    long began = System.nanoTime();
    while (!holds.getAsBoolean()) {
      if (System.nanoTime() - began > PATIENCE.toNanos()) {
        throw new TimeoutException("The sleeping children are not " + state);
      }
      Thread.sleep(2);
    }
  }
}
