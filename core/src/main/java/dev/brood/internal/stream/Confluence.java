package dev.brood.internal.stream;

import dev.brood.internal.endpoint.Filter;
import dev.brood.internal.plan.Capturing;
import java.io.IOException;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The transforms in front of one target, which see one stream however many outputs feed it: two
 * compressors writing to one file would ruin it. Each output reaches a transform of lines in whole
 * lines. All calls come from {@link #mailbox}.
 */
final class Confluence {
  final Mailbox mailbox;
  final BooleanSupplier isGone;

  private final Receiver shared;
  private final @Nullable Filter aligner;
  private int origins;
  private int open;
  private volatile boolean aborted;

  Confluence(
      List<Filter> filters,
      Capturing capturing,
      Receiver last,
      Mailbox mailbox,
      BooleanSupplier isGone) {
    Receiver receiver = last;
    for (int i = filters.size() - 1; i >= 0; i--) {
      receiver = new Filtered(filters.get(i), capturing, receiver);
    }
    this.shared = receiver;
    this.aligner = filters.isEmpty() ? null : filters.get(0).lineAligner();
    this.mailbox = mailbox;
    this.isGone = isGone;
  }

  /** Returns the way in for one more output. All are made before the start. */
  Receiver newOrigin(Capturing capturing) {
    origins++;
    open++;
    Receiver direct = new Origin();
    if (aligner == null) {
      return direct;
    }
    Receiver aligned = new Filtered(aligner, capturing, direct);
    return new Receiver() {
      @Override
      public void write(byte[] chunk) throws IOException {
        (origins > 1 ? aligned : direct).write(chunk);
      }

      @Override
      public void flush() throws IOException {
        direct.flush();
      }

      @Override
      public void end() throws IOException {
        (origins > 1 ? aligned : direct).end();
      }

      @Override
      public void abort() {
        aligned.abort();
      }
    };
  }

  /** Once one output has failed or been given up, the others' chunks are dropped too. */
  private final class Origin implements Receiver {
    @Override
    public void write(byte[] chunk) throws IOException {
      if (!aborted) {
        shared.write(chunk);
      }
    }

    @Override
    public void flush() throws IOException {
      if (!aborted) {
        shared.flush();
      }
    }

    @Override
    public void end() throws IOException {
      if (--open == 0 && !aborted) {
        shared.end();
      }
    }

    @Override
    public void abort() {
      aborted = true;
      shared.abort();
    }
  }
}
