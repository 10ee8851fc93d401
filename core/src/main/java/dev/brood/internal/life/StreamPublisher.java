package dev.brood.internal.life;

import dev.brood.internal.thread.Threads;
import java.util.Iterator;
import java.util.Objects;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Publishes a blocking stream. Each subscriber gets a stream of its own and a thread that makes all
 * its calls, which keeps them in order and free of recursion.
 */
public final class StreamPublisher<T> implements Flow.Publisher<T> {
  private final Supplier<Stream<T>> source;

  /** Closing a stream of {@code source}, on any thread, must end a wait for its next item. */
  public StreamPublisher(Supplier<Stream<T>> source) {
    this.source = source;
  }

  @Override
  public void subscribe(Flow.Subscriber<? super T> subscriber) {
    Objects.requireNonNull(subscriber, "subscriber");
    Feed<T> feed = new Feed<>();
    Threads.blocking().execute(() -> feed.serve(source, subscriber));
  }

  private static final class Feed<T> implements Flow.Subscription {
    private final AtomicLong demand = new AtomicLong();
    private volatile @Nullable Thread thread;
    private volatile @Nullable Stream<T> stream;
    private volatile @Nullable RuntimeException misuse;
    private volatile boolean ended;

    @Override
    public void request(long count) {
      if (count > 0) {
        demand.accumulateAndGet(count, (old, more) -> old + more < 0 ? Long.MAX_VALUE : old + more);
        LockSupport.unpark(thread);
      } else if (!ended) {
        misuse = new IllegalArgumentException("Rule 3.9 forbids a non-positive request: " + count);
        cancel();
      }
    }

    @Override
    public void cancel() {
      if (!ended) {
        ended = true;
        LockSupport.unpark(thread);
        Stream<T> open = stream;
        if (open != null) {
          Threads.blocking().execute(open::close);
        }
      }
    }

    void serve(Supplier<Stream<T>> source, Flow.Subscriber<? super T> subscriber) {
      thread = Thread.currentThread();
      subscriber.onSubscribe(this);
      Throwable failure = null;
      try (Stream<T> items = ended ? Stream.empty() : source.get()) {
        stream = items;
        for (Iterator<T> rest = items.iterator(); !ended && rest.hasNext() && awaitDemand(); ) {
          subscriber.onNext(rest.next());
        }
      } catch (RuntimeException | Error e) {
        failure = e;
      }
      boolean canceled = ended;
      ended = true;
      stream = null;
      thread = null;
      failure = canceled ? misuse : failure;
      if (failure != null) {
        subscriber.onError(failure);
      } else if (!canceled) {
        subscriber.onComplete();
      }
    }

    private boolean awaitDemand() {
      while (!ended && demand.get() == 0) {
        LockSupport.park(this);
        if (Thread.currentThread().isInterrupted()) {
          throw new IllegalStateException("The thread of a subscription was interrupted");
        }
      }
      demand.decrementAndGet();
      return !ended;
    }
  }
}
