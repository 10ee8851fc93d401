package dev.brood.bench.contender;

import java.util.List;
import java.util.function.Consumer;

/**
 * A way to run programs from Java. Every call builds its command anew, gives the child an empty
 * stdin and this JVM's environment, and captures stdout and stderr apart.
 */
public interface Library {
  /** Runs a program to its end and decodes both outputs as UTF-8. */
  Captured run(List<String> argv) throws Exception;

  /** Starts a program and returns once it exists. Its outputs are captured in the background. */
  Child start(List<String> argv) throws Exception;

  /** Runs a program and hands over each line of its stdout. Its other results are returned. */
  default Captured forEachLine(List<String> argv, Consumer<String> action) throws Exception {
    throw new UnsupportedOperationException(getClass().getSimpleName() + " offers no lines");
  }

  /** Returns the text that {@link #run} must give when a program writes {@code written}. */
  default String textOf(String written) {
    return written;
  }

  /** Keeps reachable all that a caller would hold for a running child. */
  interface Child {
    /** Waits until the library is done with the child, which has been killed. */
    void awaitEnd() throws Exception;
  }
}
