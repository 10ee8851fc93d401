package dev.brood.internal.engine;

import dev.brood.os.Signal;

/** How a child ended. */
public sealed interface ExitStatus {
  /** It exited. */
  record Exited(int code) implements ExitStatus {}

  /** A signal ended it. */
  record Signaled(Signal signal) implements ExitStatus {}

  /** Other code in this JVM reaped it, and took the status. */
  record Lost() implements ExitStatus {}
}
