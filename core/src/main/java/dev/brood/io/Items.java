package dev.brood.io;

import dev.brood.internal.endpoint.Source;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The caller's items, in any of Java's forms, as one blocking walk over them. */
interface Items<T> {
  /** Passes each item to {@code action}, which may throw to end the walk. */
  void forEach(Consumer<T> action) throws IOException;

  /** Returns the source that encodes these items. */
  default Source encodedBy(Transform<T, byte[]> encoder, @Nullable Runnable discard) {
    Objects.requireNonNull(encoder, "encoder");
    return new Source.Generated(
        (chunks, charset, lineLimit) -> {
          Transform.Step<T> step = encoder.open(chunks, new Transform.Context(charset, lineLimit));
          try {
            forEach(Chain.feeding(step));
            step.finish();
          } catch (IOException | RuntimeException | Error e) {
            step.abort();
            throw e;
          }
        },
        discard);
  }

  static <T> Items<T> of(Iterable<? extends T> items) {
    Objects.requireNonNull(items, "items");
    return items::forEach;
  }

  static <T> Items<T> of(Stream<? extends T> items) {
    Objects.requireNonNull(items, "items");
    return action -> {
      try (items) {
        items.sequential().forEachOrdered(action);
      }
    };
  }

  static <T> Items<T> of(Flow.Publisher<? extends T> items) {
    Objects.requireNonNull(items, "items");
    return action -> {
      Subscriber<T> subscriber = new Subscriber<>();
      items.subscribe(subscriber);
      subscriber.drain(action);
    };
  }

  /** Asks for a few items ahead, and hands them to the thread that feeds the child. */
  final class Subscriber<T> implements Flow.Subscriber<T> {
    private static final int AHEAD = 16;

    private final CompletableFuture<Flow.Subscription> subscription = new CompletableFuture<>();
    private final BlockingQueue<Optional<T>> queue = new LinkedBlockingQueue<>();
    private volatile @Nullable Throwable failure;

    @Override
    public void onSubscribe(Flow.Subscription offered) {
      if (subscription.complete(offered)) {
        offered.request(AHEAD);
      } else {
        offered.cancel();
      }
    }

    @Override
    public void onNext(T item) {
      queue.add(Optional.of(item));
    }

    @Override
    public void onError(Throwable error) {
      failure = error;
      queue.add(Optional.empty());
    }

    @Override
    public void onComplete() {
      queue.add(Optional.empty());
    }

    private void drain(Consumer<T> action) throws IOException {
      try {
        for (Optional<T> item = queue.take(); item.isPresent(); item = queue.take()) {
          action.accept(item.get());
          subscription.join().request(1);
        }
      } catch (InterruptedException e) {
        throw new InterruptedIOException("The run has ended");
      } finally {
        // Failing the future makes a subscription that comes later cancel itself.
        if (!subscription.cancel(false)) {
          subscription.join().cancel();
        }
      }
      Throwable error = failure;
      if (error instanceof IOException checked) {
        throw checked;
      } else if (error instanceof RuntimeException unchecked) {
        throw unchecked;
      } else if (error != null) {
        throw new IOException(error);
      }
    }
  }
}
