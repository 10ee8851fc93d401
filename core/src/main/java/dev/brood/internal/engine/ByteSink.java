package dev.brood.internal.engine;

import java.io.IOException;
import java.nio.ByteBuffer;

/** Takes what a {@link PipeReader} reads. The calls come one at a time, and none may block. */
public interface ByteSink {
  /** Takes the place of a sink that has ended. */
  ByteSink DISCARD =
      new ByteSink() {
        @Override
        public boolean wantsMore() {
          return true;
        }

        @Override
        public void accept(ByteBuffer chunk) {}

        @Override
        public void fail(IOException failure) {}

        @Override
        public void end(boolean heldOpen) {}
      };

  /** Returns false to pause the reader until {@link PipeReader#resume}. */
  boolean wantsMore();

  /** Takes a chunk, which is valid only during the call. */
  void accept(ByteBuffer chunk);

  /** Notes that reading failed. {@link #end} follows. */
  void fail(IOException failure);

  /**
   * The last call.
   *
   * @param heldOpen whether {@link PipeReader#finish} found a process that could still write
   */
  void end(boolean heldOpen);
}
