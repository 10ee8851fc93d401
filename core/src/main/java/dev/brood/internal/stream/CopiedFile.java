package dev.brood.internal.stream;

import dev.brood.internal.thread.Threads;
import java.io.IOException;
import java.nio.channels.ByteChannel;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * A file that the JVM reads or writes for a child. It may be a FIFO, on which any call can wait.
 */
final class CopiedFile {
  private final Path path;
  private volatile boolean opening;
  private volatile boolean aborted;
  private volatile @Nullable ByteChannel channel;

  CopiedFile(Path path) {
    this.path = path;
  }

  ByteChannel open(OpenOption... options) throws IOException {
    opening = true;
    try {
      if (!aborted) {
        ByteChannel opened = Files.newByteChannel(path, options);
        channel = opened;
        if (!aborted) {
          return opened;
        }
        opened.close();
      }
      throw new IOException("The run has ended");
    } finally {
      opening = false;
    }
  }

  /** Ends whatever call is waiting, and closes the file, in the background. */
  void abort() {
    aborted = true;
    ByteChannel open = channel;
    if (opening || (open != null && open.isOpen())) {
      Threads.blocking().execute(this::release);
    }
  }

  private void release() {
    try {
      if (opening) {
        // No interrupt ends the opening of a FIFO, but the arrival of its other end does.
        ByteChannel otherEnd =
            Files.newByteChannel(path, StandardOpenOption.READ, StandardOpenOption.WRITE);
        try (otherEnd) {
          for (int millis = 0; opening && millis < 1000; millis++) {
            Thread.sleep(1);
          }
        }
      }
      ByteChannel open = channel;
      if (open != null) {
        open.close();
      }
    } catch (IOException | InterruptedException tooLateToMatter) {
      // The run has its result already.
    }
  }
}
