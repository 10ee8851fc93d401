package dev.brood.internal.engine.portable;

import dev.brood.internal.engine.ByteSink;
import dev.brood.internal.engine.PipeReader;
import dev.brood.internal.engine.PipeWriter;
import dev.brood.internal.thread.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.ProcessBuilder.Redirect;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** A pipe made of the JDK's streams to and from children, and of threads that copy between them. */
final class CopiedPipe implements PortablePipe {
  private static final int BUFFER_BYTES = 65_536;

  private final List<InputStream> writers = new ArrayList<>();
  private @Nullable OutputStream reader;
  private boolean taken;

  @Override
  public Redirect asInput() {
    return Redirect.PIPE;
  }

  @Override
  public Redirect asOutput() {
    return Redirect.PIPE;
  }

  /** Notes the stdin of the child that reads this pipe. */
  void connectReader(OutputStream stdin) {
    reader = stdin;
  }

  /** Notes the stdout or stderr of a child that writes to this pipe. */
  void connectWriter(InputStream output) {
    writers.add(output);
  }

  @Override
  public long inode() {
    return 0;
  }

  @Override
  public PipeReader reader(ByteSink sink) {
    taken = true;
    return new MergedReader(
        writers.isEmpty() ? List.of(InputStream.nullInputStream()) : writers, sink);
  }

  @Override
  public PipeWriter writer() {
    taken = true;
    OutputStream stdin = reader == null ? OutputStream.nullOutputStream() : reader;
    return new StreamWriter(stdin, () -> Closing.inBackground(stdin));
  }

  @Override
  public void release() {
    OutputStream stdin = reader;
    if (taken) {
      return;
    }
    if (stdin == null) {
      writers.forEach(Closing::quietly);
    } else if (writers.isEmpty()) {
      Closing.quietly(stdin);
    } else {
      AtomicInteger open = new AtomicInteger(writers.size());
      for (InputStream output : writers) {
        Threads.blocking().execute(() -> copy(output, stdin, open));
      }
    }
  }

  private static void copy(InputStream output, OutputStream stdin, AtomicInteger open) {
    byte[] buffer = new byte[BUFFER_BYTES];
    try (output) {
      for (int count; (count = output.read(buffer)) >= 0; ) {
        stdin.write(buffer, 0, count);
        stdin.flush();
      }
    } catch (IOException readerHasGone) {
      // With its output closed, the writer now gets SIGPIPE, as it would from a kernel pipe.
    } finally {
      if (open.decrementAndGet() == 0) {
        Closing.quietly(stdin);
      }
    }
  }
}
