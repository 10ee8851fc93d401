package dev.brood.internal.engine.linux;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A platform thread that would only wait for its run serves that run's descriptors itself at first,
 * with {@code poll}, and then leaves them to the loop. Most runs are over by then, and have saved
 * the two switches of thread that would cost a short run about a sixth of its time.
 */
final class HeadStart implements AutoCloseable {
  /** Also the longest that an interrupt goes unnoticed. */
  private static final long LENGTH_MILLIS = 25;

  // struct pollfd. Its event bits are those of epoll.
  private static final int POLLFD_BYTES = 8;
  private static final int EVENTS = 4;
  private static final int RETURNED_EVENTS = 6;

  private static final ThreadLocal<@Nullable HeadStart> CURRENT = new ThreadLocal<>();

  private record Wish(EventLoop.Watch watch, int events) {}

  private final Arena arena = Arena.ofConfined();
  private List<Wish> wishes = new ArrayList<>();
  private @Nullable MemorySegment scratch;

  /** Until this is closed, what the current thread arms is noted here and not in the loop. */
  HeadStart() {
    CURRENT.set(this);
  }

  /** Returns the current thread's, if it has one. */
  static @Nullable HeadStart current() {
    return CURRENT.get();
  }

  void arm(EventLoop.Watch watch, int events) {
    // Pipes are armed after their child, and so come before it. An exit that is seen first would
    // have the run set a timer for the end of its output.
    wishes.add(0, new Wish(watch, events));
  }

  MemorySegment scratch() {
    if (scratch == null) {
      scratch = arena.allocate(EventLoop.SCRATCH_BYTES);
    }
    return scratch;
  }

  /** Calls handlers until none is armed or the time is up. */
  void serve() {
    long began = System.nanoTime();
    long left = LENGTH_MILLIS;
    while (!wishes.isEmpty() && left > 0 && pollOnce(left)) {
      left = LENGTH_MILLIS - TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - began);
    }
  }

  /** Tells each handler that is still armed that nothing came, so that it arms the loop. */
  @Override
  public void close() {
    CURRENT.set(null); // Not removed: making the entry anew for each run would cost more.
    for (Wish wish : wishes) {
      wish.watch().dispatch(0);
    }
    arena.close();
  }

  private boolean pollOnce(long millis) {
    List<Wish> polled = wishes;
    try (Arena turn = Arena.ofConfined()) {
      MemorySegment table = turn.allocate((long) POLLFD_BYTES * polled.size(), Integer.BYTES);
      for (int i = 0; i < polled.size(); i++) {
        // If another thread closes one meanwhile, its handler ignores whatever is reported.
        table.set(JAVA_INT, (long) i * POLLFD_BYTES, polled.get(i).watch().number());
        table.set(JAVA_SHORT, (long) i * POLLFD_BYTES + EVENTS, (short) polled.get(i).events());
      }
      if (Libc.POLL.call(table.address(), polled.size(), millis) <= 0) {
        return false;
      }
      wishes = new ArrayList<>(polled.size());
      for (int i = 0; i < polled.size(); i++) {
        int events = table.get(JAVA_SHORT, (long) i * POLLFD_BYTES + RETURNED_EVENTS);
        if (events != 0) {
          polled.get(i).watch().dispatch(events);
        } else if (polled.get(i).watch().number() >= 0) {
          wishes.add(polled.get(i));
        }
      }
      return true;
    }
  }
}
