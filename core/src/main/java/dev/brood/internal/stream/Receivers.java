package dev.brood.internal.stream;

import dev.brood.internal.plan.Routes;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** The receivers at the end of a chain. */
final class Receivers {
  private Receivers() {}

  /** Writes to the JVM's own stdout or stderr. */
  static Receiver inherited(int descriptor) {
    return new ToStream(descriptor == Routes.STDOUT ? JvmStreams.OUT : JvmStreams.ERR);
  }

  private static final class JvmStreams {
    static final OutputStream OUT = new FileOutputStream(FileDescriptor.out);
    static final OutputStream ERR = new FileOutputStream(FileDescriptor.err);
  }

  /** Writes to a stream, which stays open. */
  record ToStream(OutputStream stream) implements Receiver {
    @Override
    public void write(byte[] chunk) throws IOException {
      stream.write(chunk, 0, chunk.length);
    }

    @Override
    public void flush() throws IOException {
      stream.flush();
    }

    @Override
    public void end() throws IOException {
      stream.flush();
    }
  }

  /**
   * Adds to a reservoir when it has room.
   *
   * @param endsOnAbort false for a child's input, whose end would make half of it pass for the
   *     whole
   */
  record ToReservoir(Reservoir reservoir, boolean endsOnAbort) implements Receiver {
    @Override
    public void write(byte[] chunk) throws IOException {
      reservoir.awaitRoom();
      reservoir.add(chunk);
    }

    @Override
    public void end() {
      reservoir.end();
    }

    @Override
    public void abort() {
      if (endsOnAbort) {
        reservoir.end();
      }
    }
  }

  /** Adds to a child's input at once. Whoever calls it waits afterwards. */
  record ToInput(Outflow queue) implements Receiver {
    @Override
    public void write(byte[] chunk) {
      queue.add(chunk);
    }

    @Override
    public void end() {
      queue.end();
    }
  }

  /** Appends to a file, which was created, and emptied if need be, before the start. */
  static final class ToFile implements Receiver {
    private final CopiedFile file;
    private @Nullable ByteChannel channel;

    ToFile(Path path) {
      this.file = new CopiedFile(path);
    }

    @Override
    public void write(byte[] chunk) throws IOException {
      for (ByteBuffer rest = ByteBuffer.wrap(chunk); rest.hasRemaining(); ) {
        channel().write(rest);
      }
    }

    // Opened even for no output, since the reader of a FIFO waits for that.
    @Override
    public void end() throws IOException {
      channel().close();
    }

    @Override
    public void abort() {
      file.abort();
    }

    private ByteChannel channel() throws IOException {
      if (channel == null) {
        channel = file.open(StandardOpenOption.WRITE, StandardOpenOption.APPEND);
      }
      return channel;
    }
  }
}
