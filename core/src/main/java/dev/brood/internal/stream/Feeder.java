package dev.brood.internal.stream;

import dev.brood.internal.endpoint.Source;
import dev.brood.internal.plan.Capturing;
import dev.brood.internal.plan.Errno;
import dev.brood.internal.plan.Routes;
import dev.brood.internal.plan.StartFailure;
import dev.brood.internal.plan.Wiring;
import dev.brood.internal.text.Printable;
import dev.brood.internal.thread.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.channels.Channels;
import java.nio.charset.CharacterCodingException;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Fills one input of one stage from its sources. Only sources that can block take a thread. */
final class Feeder {
  private static final int BUFFER_BYTES = 65_536;

  private final Wiring.Inlet inlet;
  private final Capturing capturing;
  private final RunStreams run;
  private final InputQueue.Writer queue;
  private final List<Source> sources;
  private final @Nullable ChildInput openPipe;
  private final AtomicInteger begun = new AtomicInteger();
  private volatile @Nullable FutureTask<?> copying;
  private volatile @Nullable CopiedFile file;
  private volatile @Nullable Receiver receiver;

  Feeder(Wiring.Inlet inlet, Capturing capturing, RunStreams run) {
    this.inlet = inlet;
    this.capturing = capturing;
    this.run = run;
    this.queue = run.queue(inlet.stage(), inlet.descriptor()).newWriter();
    this.sources = new ArrayList<>(inlet.sources());
    Source first = sources.get(0);
    if (first.origin() instanceof Source.Pipe) {
      Receiver filtered = filtered(first, new Receivers.ToInput(queue));
      receiver = filtered;
      openPipe = new ChildInput(queue, filtered, failure -> fail(first, failure));
    } else {
      openPipe = null;
    }
  }

  /** Returns the stream that the caller writes to {@code descriptor}, if this is its feeder. */
  @Nullable ChildInput openPipe(int descriptor) {
    return descriptor == inlet.descriptor() ? openPipe : null;
  }

  /** Turns text into bytes, before the start, since the charset may refuse it. */
  void encode() throws StartFailure {
    for (int i = 0; i < sources.size(); i++) {
      sources.set(i, encoded(sources.get(i)));
    }
  }

  void start() {
    if (sources.stream().allMatch(Source.Bytes.class::isInstance)) {
      sources.forEach(source -> queue.add(((Source.Bytes) source).bytes().duplicate()));
      queue.end();
    } else if (openPipe == null) {
      FutureTask<?> task = new FutureTask<>(this::copyAll, true);
      copying = task;
      Threads.blocking().execute(task);
    }
  }

  /** Lets go of the sources, after the queue has closed, without waiting for one that blocks. */
  void close() {
    FutureTask<?> task = copying;
    if (task != null) {
      Interrupts.cancel(task);
    }
    CopiedFile open = file;
    if (open != null) {
      open.abort();
    }
    Receiver current = receiver;
    if (current != null) {
      current.abort();
    }
    for (int i = begun.getAndSet(sources.size()); i < sources.size(); i++) {
      if (inlet.sources().get(i).origin() instanceof Source.Generated unread
          && unread.discard() != null) {
        Threads.blocking().execute(unread.discard());
      }
    }
  }

  private Source encoded(Source source) throws StartFailure {
    if (source instanceof Source.Filtered filtered) {
      return new Source.Filtered(encoded(filtered.source()), filtered.filter());
    }
    if (!(source instanceof Source.Text text)) {
      return source;
    }
    try {
      CharBuffer characters = CharBuffer.wrap(text.text().toCharArray());
      return new Source.Bytes(capturing.charset().newEncoder().encode(characters));
    } catch (CharacterCodingException | UnsupportedOperationException e) {
      String charset = capturing.charset().name();
      throw new StartFailure(Errno.EILSEQ, "the input cannot be encoded in " + charset);
    }
  }

  private void copyAll() {
    // Each source is claimed once: here to be read, or by close to be discarded.
    for (int i = 0; i < sources.size(); i++) {
      if (queue.isGone() || !begun.compareAndSet(i, i + 1)) {
        return;
      }
      Source source = sources.get(i);
      Receiver current = filtered(source, this::enqueue);
      receiver = current;
      try {
        copy(source.origin(), current);
        current.end();
      } catch (Throwable failure) {
        current.abort();
        // The pipe stays open: at its end, the child would take half of its input for the whole.
        if (!queue.isGone()) {
          fail(source, failure);
        }
        return;
      }
    }
    queue.end();
  }

  private Receiver filtered(Source source, Receiver last) {
    return source instanceof Source.Filtered filtered
        ? filtered(filtered.source(), new Filtered(filtered.filter(), capturing, last))
        : last;
  }

  private void copy(Source origin, Receiver to) throws IOException {
    if (origin instanceof Source.Generated generated) {
      generated.generator().generate(Filtered.feeding(to), capturing.charset(), capturing.limit());
    } else if (origin instanceof Source.Bytes bytes) {
      for (ByteBuffer rest = bytes.bytes().duplicate(); rest.hasRemaining(); ) {
        byte[] chunk = new byte[Math.min(BUFFER_BYTES, rest.remaining())];
        rest.get(chunk);
        to.write(chunk);
      }
    } else if (origin instanceof Source.File named) {
      CopiedFile current = new CopiedFile(named.path());
      file = current;
      requireReader();
      try (InputStream in = Channels.newInputStream(current.open(StandardOpenOption.READ))) {
        copy(in, to);
      }
    } else {
      copy(origin instanceof Source.Stream given ? given.stream() : System.in, to);
    }
  }

  private void copy(InputStream in, Receiver to) throws IOException {
    byte[] buffer = new byte[BUFFER_BYTES];
    for (int count; (count = in.read(buffer)) >= 0; ) {
      to.write(Arrays.copyOf(buffer, count));
      requireReader();
    }
  }

  private void enqueue(byte[] chunk) throws IOException {
    queue.add(chunk);
    queue.awaitRoom();
    requireReader();
  }

  private void requireReader() throws IOException {
    if (queue.isGone()) {
      throw new IOException("The child takes no more input");
    }
  }

  private void fail(Source source, Throwable failure) {
    String what =
        source.origin() instanceof Source.File named
            ? "the file " + Printable.quoted(named.path().toString())
            : source instanceof Source.Filtered ? "the source or transform" : "the source";
    String name = what + " for " + Routes.portOf(inlet.descriptor());
    run.failed(StreamFailure.of(inlet.stage(), inlet.descriptor(), name, failure));
  }
}
