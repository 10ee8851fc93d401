package dev.brood;

import dev.brood.internal.life.CheckedStreams;
import dev.brood.internal.life.RunHandle;
import java.io.InputStream;
import java.io.OutputStream;

/**
 * A running command as both ends of a connection, like a socket. A child holds back while nobody
 * reads it, so write more than a few hundred kilobytes on another thread than the one that reads.
 */
public final class Duplex implements AutoCloseable {
  private final RunHandle run;
  private final InputStream stdout;
  private final OutputStream stdin;

  Duplex(RunHandle run) {
    this.run = run;
    this.stdout = CheckedStreams.stdout(run);
    this.stdin = CheckedStreams.stdin(run, false);
  }

  /** Returns the child's stdout, as {@link Command#asInputStream()} does. */
  public InputStream inputStream() {
    return stdout;
  }

  /**
   * Returns the child's stdin, as {@link Command#asOutputStream()} does, except that closing it
   * only ends the input and does not wait.
   */
  public OutputStream outputStream() {
    return stdin;
  }

  /** Stops the tree if the run has not ended, and waits until it is gone. It throws nothing. */
  @Override
  public void close() {
    run.close();
  }
}
