package dev.brood.internal.engine;

/** Feeds a sink from a pipe. No method blocks. It closes the pipe by itself at the end. */
public interface PipeReader {
  /** Begins to read. */
  void start();

  /** Asks the sink again whether it wants more. */
  void resume();

  /**
   * Delivers what the pipe holds now, wanted or not, and ends the sink. If a process still has the
   * pipe open, what it writes from then on is read and dropped, so that it comes to no harm.
   */
  void finish();

  /** Closes the pipe, so that a writer gets SIGPIPE, and ends the sink if it has not ended. */
  void close();
}
