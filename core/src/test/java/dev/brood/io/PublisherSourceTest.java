package dev.brood.io;

import static dev.brood.support.Failures.failureOf;
import static dev.brood.support.Runs.resultOf;
import static dev.brood.support.Sandbox.PARENT_OF_SLEEPER;
import static dev.brood.support.Sandbox.SLEEPER;
import static dev.brood.support.Waiting.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.Subprocess;
import dev.brood.support.Pids;
import dev.brood.support.Sandbox;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A {@link Flow.Publisher} as input. */
class PublisherSourceTest {
  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void itemReachesTheChildThoughTheNextIsNotReady() {
    try (SubmissionPublisher<String> publisher = new SubmissionPublisher<>()) {
      Subprocess child =
          sandbox.start(
              sandbox
                  .sh("read x; echo \"got $x\"")
                  .stdin(Input.from(publisher, Transform.encodeLines())));
      until("the run has subscribed", publisher::hasSubscribers);

      publisher.submit("one");

      assertThat(resultOf(child).stdout()).isEqualTo("got one");
      until("the subscription is canceled", () -> !publisher.hasSubscribers());
    }
  }

  @Test
  void publisherIsAskedForFewItemsAheadAndCanceledWhenTheChildTakesNoMore() {
    Counter endless = new Counter(Long.MAX_VALUE);
    AtomicLong encoded = new AtomicLong();
    AtomicLong furthestAhead = new AtomicLong();
    Transform<String, byte[]> encoder =
        Transform.map(
            item -> {
              furthestAhead.accumulateAndGet(
                  endless.given.get() - encoded.getAndIncrement(), Math::max);
              return new byte[10_000];
            });

    resultOf(sandbox.sh("sleep 0.3; head -c 100000").stdin(Input.from(endless, encoder)));

    until("the subscription is canceled", endless.canceled::get);
    assertThat(furthestAhead).hasValueBetween(1, 16);
    assertThat(endless.given).hasValueBetween(10, 500);
  }

  @Test
  void publisherIsCanceledWhenTheChildClosesItsInputAndLivesOn() {
    Counter endless = new Counter(Long.MAX_VALUE);

    Subprocess child =
        sandbox.start(
            sandbox.sh("exec <&-; " + SLEEPER).stdin(Input.from(endless, Transform.encodeLines())));

    until("the subscription is canceled", endless.canceled::get);
    assertThat(child.isAlive()).isTrue();
  }

  @Test
  void errorOfAPublisherStopsTheTreeAndIsTheCause() throws Exception {
    IOException broken = new IOException("broken");
    try (SubmissionPublisher<String> publisher = new SubmissionPublisher<>()) {
      Subprocess child =
          sandbox.start(
              sandbox.sh(PARENT_OF_SLEEPER).stdin(Input.from(publisher, Transform.encodeLines())));
      List<Long> pids = sandbox.awaitPids(2);

      publisher.closeExceptionally(broken);

      assertThat(failureOf(child)).cause().isSameAs(broken);
      assertThat(pids).allMatch(Pids::isGone);
    }
  }

  /** Publishes 1 to {@code count} during the calls that ask for them. */
  static final class Counter implements Flow.Publisher<String> {
    final AtomicLong given = new AtomicLong();
    final AtomicBoolean canceled = new AtomicBoolean();
    private final long count;

    Counter(long count) {
      this.count = count;
    }

    @Override
    public void subscribe(Flow.Subscriber<? super String> subscriber) {
      given.set(0);
      subscriber.onSubscribe(
          new Flow.Subscription() {
            @Override
            public void request(long wanted) {
              for (long i = 0; i < wanted && given.get() < count; i++) {
                subscriber.onNext(Long.toString(given.incrementAndGet()));
                if (given.get() == count) {
                  subscriber.onComplete();
                }
              }
            }

            @Override
            public void cancel() {
              canceled.set(true);
            }
          });
    }
  }
}
