package dev.brood.internal.engine;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Writes to a pipe. No method blocks. */
public interface PipeWriter {
  /** Hears, on any thread, how a write ended. It must not block. */
  interface Completion {
    /** All was written if {@code failure} is null; otherwise the pipe takes no more. */
    void done(@Nullable IOException failure);
  }

  /** Writes all of a heap buffer. The next write must wait for this one's completion. */
  void write(ByteBuffer data, Completion completion);

  /** Closes the pipe. A write that is under way fails. */
  void close();
}
