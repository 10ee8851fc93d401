package dev.brood.internal.engine;

/**
 * A pipe between children, or between children and the JVM. First the children are spawned on it,
 * then the JVM takes at most one end, and then, on every path, it is released.
 */
public interface Pipe {
  /** Returns the inode by which /proc shows this pipe, or 0. Call it before {@link #release}. */
  long inode();

  /** Takes the reading end. Nothing is read before {@link PipeReader#start}. */
  PipeReader reader(ByteSink sink);

  /** Takes the writing end. */
  PipeWriter writer();

  /** Closes the JVM's hold on each end that it has not taken. */
  void release();
}
