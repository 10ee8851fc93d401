package dev.brood.internal.stream;

import dev.brood.internal.endpoint.Source;
import dev.brood.internal.engine.PipeWriter;
import dev.brood.internal.engine.Threads;
import dev.brood.internal.plan.Errno;
import dev.brood.internal.plan.Routes;
import dev.brood.internal.plan.StartFailure;
import dev.brood.internal.plan.Wiring;
import dev.brood.internal.text.Printable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.CharBuffer;
import java.nio.channels.Channels;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * Writes one input of one stage from its sources. A child may stop reading whenever it likes, so a
 * write that fails only ends the feeding.
 */
final class Feeder {
  private static final int BUFFER_BYTES = 65_536;

  private final Wiring.Inlet inlet;
  private final RunStreams run;
  private List<Source> sources;
  private volatile @Nullable ChildInput input;
  private volatile @Nullable FutureTask<?> copying;
  private volatile @Nullable CopiedFile file;
  private volatile boolean closed;

  Feeder(Wiring.Inlet inlet, RunStreams run) {
    this.inlet = inlet;
    this.run = run;
    this.sources = inlet.sources();
  }

  Wiring.Inlet inlet() {
    return inlet;
  }

  /** Turns text into bytes, before the start, since the charset may refuse it. */
  void encode(Charset charset) throws StartFailure {
    if (sources.get(0) instanceof Source.Text text) {
      try {
        CharBuffer characters = CharBuffer.wrap(text.text().toCharArray());
        sources = List.of(new Source.Bytes(charset.newEncoder().encode(characters)));
      } catch (CharacterCodingException | UnsupportedOperationException e) {
        throw new StartFailure(Errno.EILSEQ, "the input cannot be encoded in " + charset.name());
      }
    }
  }

  void start(PipeWriter writer) {
    ChildInput stream = new ChildInput(writer);
    input = stream;
    if (sources.get(0) instanceof Source.Bytes bytes) {
      writer.write(bytes.bytes().duplicate(), failure -> writer.close());
    } else if (!isOpenPipe()) {
      FutureTask<?> task = new FutureTask<>(() -> copyAll(stream), true);
      copying = task;
      Threads.blocking().execute(task);
    }
  }

  boolean isOpenPipe() {
    return inlet.sources().get(0) instanceof Source.Pipe;
  }

  /** Returns the stream for the caller, which is closed if nothing was started. */
  OutputStream openPipe() {
    OutputStream stream = input;
    return stream != null ? stream : new ClosedStream();
  }

  /** Ends the feeding, without waiting for a source that blocks. */
  void close() {
    closed = true;
    ChildInput stream = input;
    if (stream != null) {
      stream.close();
    }
    FutureTask<?> task = copying;
    if (task != null) {
      Interrupts.cancel(task);
    }
    CopiedFile current = file;
    if (current != null) {
      current.abort();
    }
  }

  private void copyAll(ChildInput stream) {
    for (Source source : sources) {
      try {
        if (closed || !copy(source, stream)) {
          break;
        }
      } catch (Throwable failure) {
        // The pipe stays open: at its end, the child would take half of its input for the whole.
        if (!closed) {
          run.failed(StreamFailure.broken(inlet.stage(), nameOf(source), failure));
        }
        return;
      }
    }
    stream.close();
  }

  private boolean copy(Source source, ChildInput stream) throws IOException {
    if (source instanceof Source.File named) {
      CopiedFile current = new CopiedFile(named.path());
      file = current;
      if (closed) {
        return false;
      }
      try (InputStream in = Channels.newInputStream(current.open(StandardOpenOption.READ))) {
        return copy(in, stream);
      }
    }
    return copy(source instanceof Source.Stream given ? given.stream() : System.in, stream);
  }

  /** Returns false if the child takes no more. */
  private static boolean copy(InputStream in, ChildInput stream) throws IOException {
    byte[] buffer = new byte[BUFFER_BYTES];
    for (int count; (count = in.read(buffer)) >= 0; ) {
      try {
        stream.write(buffer, 0, count);
      } catch (IOException childTakesNoMore) {
        return false;
      }
    }
    return true;
  }

  private String nameOf(Source source) {
    return source instanceof Source.File named
        ? "reading " + Printable.quoted(named.path().toString())
        : "the source of " + Routes.nameOf(inlet.descriptor());
  }

  private static final class ClosedStream extends OutputStream {
    @Override
    public void write(int value) throws IOException {
      throw new IOException("The child was never started");
    }
  }
}
