package dev.brood.internal.stream;

/**
 * A way out for the chunks of one output. No method blocks: a full one says so, and still takes.
 */
interface Outflow {
  /** What a queued chunk costs beyond its bytes, so that many tiny ones fill a queue too. */
  int CHUNK_OVERHEAD = 64;

  /** Returns whether the output should pause. The run is told when that may have changed. */
  boolean isFull();

  /** Returns whether nobody is left at the far end. */
  boolean isGone();

  /** Takes a chunk, which others may share. */
  void add(byte[] chunk);

  /** Takes the end of the output. */
  void end();
}
