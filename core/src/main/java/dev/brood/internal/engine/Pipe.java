package dev.brood.internal.engine;

/**
 * A pipe between children, or between children and the JVM. First the children are spawned on it,
 * then the JVM takes at most one end, and then, on every path, it is released.
 */
public interface Pipe {
  /** Takes the reading end. Nothing is read before {@link PipeReader#start}. */
  PipeReader reader(ByteSink sink);

  /** Takes the writing end. */
  PipeWriter writer();

  /** Closes the JVM's hold on each end that it has not taken. */
  void release();
}
