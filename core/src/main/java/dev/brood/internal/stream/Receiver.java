package dev.brood.internal.stream;

import java.io.IOException;

/** Takes the chunks of one stream, in calls that come one at a time and may block or throw. */
public interface Receiver {
  /** Takes a chunk, which others may share. */
  void write(byte[] chunk) throws IOException;

  /** Passes on what it has, since no more is waiting. */
  default void flush() throws IOException {}

  /** Takes the end of the stream. */
  default void end() throws IOException {}

  /** Frees what it holds, on any thread and without blocking, when no end will come. */
  default void abort() {}
}
