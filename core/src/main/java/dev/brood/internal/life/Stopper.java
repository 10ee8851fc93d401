package dev.brood.internal.life;

import dev.brood.internal.thread.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one thread that ends trees. It works in rounds, and all trees in a round share one census, so
 * that stopping a thousand runs at once costs little more than stopping one.
 */
final class Stopper {
  private static final long LONGEST_PAUSE_MILLIS = 50;

  private record Job(List<Escalation> trees, Birth birth, Runnable onGone) {}

  private static final Clock THREAD = new Clock("stopper");
  private static final Queue<Job> ARRIVALS = new ConcurrentLinkedQueue<>();
  private static final AtomicBoolean ROUND_REQUESTED = new AtomicBoolean();
  private static volatile boolean prepared;

  // These belong to the stopper's thread.
  private static final List<Job> JOBS = new ArrayList<>();
  private static @Nullable Future<?> nextRound;
  private static long pauseMillis;

  private Stopper() {}

  /** Secures what stopping needs, before a child can use it up. */
  static void prepare() {
    if (!prepared) {
      THREAD.start();
      SpareDescriptors.hold();
      prepared = true;
    }
  }

  /** Ends the trees of one run, and then calls {@code onGone}, which must not block. */
  static void stop(List<ProcessTree> trees, Birth birth, Runnable onGone) {
    List<Escalation> escalations = new ArrayList<>();
    for (ProcessTree tree : trees) {
      escalations.add(new Escalation(tree));
    }
    ARRIVALS.add(new Job(escalations, birth, onGone));
    lookAgain();
  }

  /** Asks for a round now, since something has changed. */
  static void lookAgain() {
    if (!ROUND_REQUESTED.getAndSet(true)) {
      Future<?> unused = THREAD.after(Duration.ZERO, Stopper::round);
    }
  }

  private static void round() {
    if (nextRound != null) {
      nextRound.cancel(false);
    }
    // Descendants are no children, so their ends are polled for: often at first, then less so.
    pauseMillis =
        ROUND_REQUESTED.getAndSet(false) ? 1 : Math.min(2 * pauseMillis, LONGEST_PAUSE_MILLIS);
    for (Job job; (job = ARRIVALS.poll()) != null; ) {
      JOBS.add(job);
    }
    try {
      Supplier<Census> census = new SharedCensus();
      for (Job job : JOBS) {
        job.trees().removeIf(tree -> tree.step(census));
      }
    } finally {
      List<Job> done = JOBS.stream().filter(job -> job.trees().isEmpty()).toList();
      JOBS.removeIf(job -> job.trees().isEmpty());
      if (!JOBS.isEmpty()) {
        nextRound = THREAD.after(Duration.ofMillis(pauseMillis), Stopper::round);
      }
      done.forEach(job -> job.onGone().run());
      if (JOBS.isEmpty()) {
        SpareDescriptors.hold();
      }
    }
  }

  /** Taken when the first tree of a round needs it. */
  private static final class SharedCensus implements Supplier<Census> {
    private @Nullable Census census;

    @Override
    public Census get() {
      if (census == null) {
        census = new Census(Collections.max(JOBS.stream().map(job -> job.birth().age()).toList()));
      }
      return census;
    }
  }
}
