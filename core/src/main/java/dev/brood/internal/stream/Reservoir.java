package dev.brood.internal.stream;

import java.io.InterruptedIOException;

/** An outflow that a thread can wait on, as a transform must that gives far more than it takes. */
interface Reservoir extends Outflow {
  /** Waits until this is not full. An interrupt ends that, and its flag stays set. */
  void awaitRoom() throws InterruptedIOException;
}
