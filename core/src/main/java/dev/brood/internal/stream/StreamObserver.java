package dev.brood.internal.stream;

/** Hears what happens to a run's streams, on any thread. It must not block. */
public interface StreamObserver {
  /** A stream failed. */
  void failed(StreamFailure failure);

  /** Every output has ended, and its targets have taken it or been given up. Called once. */
  void settled();
}
