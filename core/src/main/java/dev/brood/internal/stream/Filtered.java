package dev.brood.internal.stream;

import dev.brood.internal.endpoint.Filter;
import dev.brood.internal.endpoint.Tunneled;
import dev.brood.internal.plan.Capturing;
import dev.brood.internal.thread.Threads;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A receiver behind a filter. The filter is opened at the first call, on the thread that makes it.
 */
final class Filtered implements Receiver {
  private final Filter filter;
  private final Capturing capturing;
  private final Receiver next;
  private final AtomicReference<Filter.@Nullable Open> open = new AtomicReference<>();
  private volatile boolean aborted;

  Filtered(Filter filter, Capturing capturing, Receiver next) {
    this.filter = filter;
    this.capturing = capturing;
    this.next = next;
  }

  /** Returns a consumer for a receiver. {@link StreamFailure} unwraps what this wraps. */
  static Consumer<byte[]> feeding(Receiver receiver) {
    return chunk -> {
      try {
        receiver.write(chunk);
      } catch (IOException e) {
        throw new Tunneled(e);
      }
    };
  }

  @Override
  public void write(byte[] chunk) throws IOException {
    opened().accept(chunk);
  }

  @Override
  public void flush() throws IOException {
    next.flush();
  }

  @Override
  public void end() throws IOException {
    opened().finish();
    open.set(null);
    next.end();
  }

  @Override
  public void abort() {
    aborted = true;
    abortFilter();
    next.abort();
  }

  private Filter.Open opened() throws IOException {
    Filter.Open current = open.get();
    if (current == null) {
      requireLive();
      current = filter.open(feeding(this::passOn), capturing.charset(), capturing.limit());
      open.set(current);
      if (aborted) {
        abortFilter();
      }
    }
    return current;
  }

  /** On another thread, since this is the user's code and the caller may serve every run. */
  private void abortFilter() {
    Filter.Open current = open.getAndSet(null);
    if (current != null) {
      Threads.blocking().execute(current::abort);
    }
  }

  private void passOn(byte[] chunk) throws IOException {
    requireLive();
    if (chunk.length > 0) {
      next.write(chunk);
    }
  }

  private void requireLive() throws IOException {
    if (aborted) {
      throw new IOException("The run has ended");
    }
  }
}
