package dev.brood.internal.stream;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/** Takes one output to its receivers, through the run's mailbox. One that fails is dropped. */
final class Delivery {
  /** Hears how the delivery goes. It must not block. */
  interface Progress {
    /** There is room again. */
    void hasRoom();

    /** A receiver threw. */
    void receiverFailed(Receiver receiver, Throwable failure);

    /** No receiver will be called again. Called once. */
    void delivered(boolean whole);
  }

  private interface Call {
    void make(Receiver receiver) throws IOException;
  }

  private static final int CAPACITY = 512 * 1024;

  private final Mailbox mailbox;
  private final CopyOnWriteArrayList<Receiver> receivers;
  private final Progress progress;
  private final AtomicLong waiting = new AtomicLong();
  private final AtomicBoolean over = new AtomicBoolean();
  private volatile boolean whole = true;

  Delivery(Mailbox mailbox, List<Receiver> receivers, Progress progress) {
    this.mailbox = mailbox;
    this.receivers = new CopyOnWriteArrayList<>(receivers);
    this.progress = progress;
  }

  boolean isFull() {
    return waiting.get() >= CAPACITY;
  }

  void add(byte[] chunk) {
    waiting.addAndGet(weightOf(chunk));
    mailbox.post(() -> deliver(chunk));
  }

  void end() {
    mailbox.post(
        () -> {
          callEach(Receiver::end);
          conclude();
        });
  }

  /** Stops waiting for the receivers. */
  void abandon() {
    if (!over.get()) {
      whole = false;
      receivers.forEach(Receiver::abort);
      receivers.clear();
      conclude();
    }
  }

  private void deliver(byte[] chunk) {
    callEach(receiver -> receiver.write(chunk));
    long left = waiting.addAndGet(-weightOf(chunk));
    if (left < CAPACITY && left + weightOf(chunk) >= CAPACITY) {
      progress.hasRoom();
    }
    if (left == 0) {
      callEach(Receiver::flush);
    }
  }

  private void callEach(Call call) {
    for (Receiver receiver : receivers) {
      try {
        if (!over.get()) {
          call.make(receiver);
        }
      } catch (Throwable failure) { // An AssertionError from a test's callback, too.
        whole = false;
        receivers.remove(receiver);
        receiver.abort();
        progress.receiverFailed(receiver, failure);
      }
    }
  }

  private void conclude() {
    if (!over.getAndSet(true)) {
      progress.delivered(whole);
    }
  }

  private static long weightOf(byte[] chunk) {
    return chunk.length + (long) Conduit.CHUNK_OVERHEAD;
  }
}
