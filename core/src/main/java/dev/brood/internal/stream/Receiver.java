package dev.brood.internal.stream;

import dev.brood.internal.endpoint.Target;
import dev.brood.internal.plan.Capturing;
import dev.brood.internal.plan.Routes;
import dev.brood.internal.text.Printable;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.file.StandardOpenOption;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A target of output that may block or throw. Only a run's {@link Mailbox} calls it. */
abstract class Receiver {
  private final String name;

  private Receiver(String name) {
    this.name = name;
  }

  /** Returns the receiver for {@code target}, which is one that can block. */
  static Receiver of(Target target, int descriptor, Capturing capturing) {
    if (target instanceof Target.Stream stream) {
      return new ToStream("the stream for " + Routes.nameOf(descriptor), stream.stream());
    } else if (target instanceof Target.Inherit) {
      OutputStream own = descriptor == Routes.STDOUT ? JvmStreams.OUT : JvmStreams.ERR;
      return new ToStream("the JVM's " + Routes.nameOf(descriptor), own);
    } else if (target instanceof Target.File file) {
      return new ToFile(file);
    } else if (target instanceof Target.Lines lines) {
      return new ToLines(descriptor, lines.consumer(), capturing);
    }
    throw new IllegalArgumentException("Needs no receiver: " + target);
  }

  /** Returns a name for messages, such as "the callback for stdout". */
  final String name() {
    return name;
  }

  /** Takes a chunk, which it shares with other receivers. */
  abstract void write(byte[] chunk) throws IOException;

  /** Passes on what it has, since no more is waiting. */
  void flush() throws IOException {}

  /** Takes the end of the output. */
  abstract void end() throws IOException;

  /** Frees what it holds, on any thread and without blocking. It gets no more calls. */
  void abort() {}

  private static final class JvmStreams {
    static final OutputStream OUT = new FileOutputStream(FileDescriptor.out);
    static final OutputStream ERR = new FileOutputStream(FileDescriptor.err);
  }

  private static final class ToStream extends Receiver {
    private final OutputStream stream;

    ToStream(String name, OutputStream stream) {
      super(name);
      this.stream = stream;
    }

    @Override
    void write(byte[] chunk) throws IOException {
      stream.write(chunk, 0, chunk.length);
    }

    @Override
    void flush() throws IOException {
      stream.flush();
    }

    @Override
    void end() throws IOException {
      stream.flush();
    }
  }

  private static final class ToFile extends Receiver {
    private final CopiedFile file;
    private @Nullable ByteChannel channel;

    ToFile(Target.File target) {
      super("writing " + Printable.quoted(target.path().toString()));
      this.file = new CopiedFile(target.path());
    }

    @Override
    void write(byte[] chunk) throws IOException {
      for (ByteBuffer rest = ByteBuffer.wrap(chunk); rest.hasRemaining(); ) {
        channel().write(rest);
      }
    }

    // Opened even for no output, since the reader of a FIFO waits for that.
    @Override
    void end() throws IOException {
      channel().close();
    }

    @Override
    void abort() {
      file.abort();
    }

    // A file that is to be replaced was emptied before the start.
    private ByteChannel channel() throws IOException {
      if (channel == null) {
        channel = file.open(StandardOpenOption.WRITE, StandardOpenOption.APPEND);
      }
      return channel;
    }
  }

  private static final class ToLines extends Receiver {
    private final Consumer<String> consumer;
    private final LineSplitter splitter;
    private volatile boolean aborted;

    ToLines(int descriptor, Consumer<String> consumer, Capturing capturing) {
      super("the callback for " + Routes.nameOf(descriptor));
      this.consumer = consumer;
      this.splitter = new LineSplitter(capturing.charset(), capturing.limit());
    }

    @Override
    void write(byte[] chunk) throws IOException {
      splitter.feed(chunk, chunk.length);
      deliver();
    }

    @Override
    void end() throws IOException {
      splitter.end();
      deliver();
    }

    @Override
    void abort() {
      aborted = true;
    }

    private void deliver() throws IOException {
      for (String line; !aborted && (line = splitter.next()) != null; ) {
        consumer.accept(line);
      }
    }
  }
}
