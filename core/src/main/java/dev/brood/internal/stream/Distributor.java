package dev.brood.internal.stream;

import dev.brood.internal.endpoint.Target;
import dev.brood.internal.engine.ByteSink;
import dev.brood.internal.engine.Pipe;
import dev.brood.internal.engine.PipeReader;
import dev.brood.internal.plan.Capturing;
import dev.brood.internal.plan.Routes;
import dev.brood.internal.plan.Wiring;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Hands one output of one stage to all its targets, at the pace of the slowest. */
final class Distributor implements ByteSink, Delivery.Progress {
  private final Wiring.Outlet outlet;
  private final int limit;
  private final RunStreams run;
  private final @Nullable Capture capture;
  private final @Nullable Conduit conduit;
  private final @Nullable Delivery delivery;

  /** The end of the pipe and the end of the delivery, which may come in either order. */
  private final AtomicInteger awaited;

  private volatile @Nullable PipeReader reader;
  private volatile boolean truncated;
  private volatile boolean heldOpen;

  Distributor(Wiring.Outlet outlet, Capturing capturing, RunStreams run) {
    this.outlet = outlet;
    this.limit = capturing.limit();
    this.run = run;
    Capture capture = null;
    Conduit conduit = null;
    List<Receiver> receivers = new ArrayList<>(0);
    for (Target target : outlet.targets()) {
      if (target instanceof Target.Capture) {
        capture = new Capture(limit);
      } else if (target instanceof Target.Pipe) {
        conduit = run.conduit(outlet.descriptor());
        conduit.addWriter();
      } else {
        receivers.add(Receiver.of(target, outlet.descriptor(), capturing));
      }
    }
    this.capture = capture;
    this.conduit = conduit;
    this.delivery = receivers.isEmpty() ? null : new Delivery(run.mailbox(), receivers, this);
    this.awaited = new AtomicInteger(delivery == null ? 1 : 2);
  }

  Wiring.Outlet outlet() {
    return outlet;
  }

  void start(Pipe pipe) {
    PipeReader taken = pipe.reader(this);
    reader = taken;
    taken.start();
  }

  /** Ends this without a pipe, since nothing was started. */
  void skip() {
    if (conduit != null) {
      conduit.endWriter();
    }
    run.outputSettled();
  }

  void finish() {
    PipeReader started = reader;
    if (started != null) {
      started.finish();
    }
  }

  void close() {
    PipeReader started = reader;
    if (started != null) {
      started.close();
    }
  }

  void abandonReceivers() {
    if (delivery != null) {
      delivery.abandon();
    }
  }

  /** Reacts to a conduit that has room again, or that the caller has closed. */
  void conduitChanged() {
    if (conduit != null && conduit.isClosed() && outlet.targets().size() == 1) {
      close();
    } else if (conduit != null) {
      hasRoom();
    }
  }

  byte @Nullable [] takeCaptured() {
    return capture == null ? null : capture.take();
  }

  boolean truncated() {
    return truncated;
  }

  boolean heldOpen() {
    return heldOpen;
  }

  @Override
  public boolean wantsMore() {
    return (conduit == null || !conduit.isFull()) && (delivery == null || !delivery.isFull());
  }

  @Override
  public void accept(ByteBuffer chunk) {
    try {
      if (capture != null && !capture.add(chunk)) {
        lose(StreamFailure.tooLarge(outlet.stage(), outlet.descriptor(), limit));
      }
      if (conduit != null || delivery != null) {
        byte[] copy = new byte[chunk.remaining()];
        chunk.get(copy);
        passOn(copy);
      }
    } catch (OutOfMemoryError e) {
      if (capture != null) {
        capture.seal();
      }
      lose(StreamFailure.broken(outlet.stage(), "keeping " + name(), e));
    }
  }

  @Override
  public void fail(IOException failure) {
    lose(StreamFailure.broken(outlet.stage(), "reading " + name(), failure));
  }

  @Override
  public void end(boolean heldOpen) {
    this.heldOpen = heldOpen;
    if (conduit != null) {
      conduit.endWriter();
    }
    if (delivery != null) {
      delivery.end();
    }
    arrive();
  }

  @Override
  public void hasRoom() {
    PipeReader started = reader;
    if (started != null) {
      started.resume();
    }
  }

  @Override
  public void receiverFailed(Receiver receiver, Throwable failure) {
    lose(
        failure instanceof LineSplitter.LineTooLong
            ? StreamFailure.lineTooLong(outlet.stage(), outlet.descriptor(), limit)
            : StreamFailure.broken(outlet.stage(), receiver.name(), failure));
  }

  @Override
  public void delivered(boolean whole) {
    if (!whole) {
      truncated = true;
    }
    arrive();
  }

  private void passOn(byte[] chunk) {
    if (conduit != null) {
      conduit.add(chunk);
    }
    if (delivery != null) {
      delivery.add(chunk);
    }
  }

  private void lose(StreamFailure failure) {
    if (!truncated) {
      truncated = true;
      run.failed(failure);
    }
  }

  private void arrive() {
    if (awaited.decrementAndGet() == 0) {
      run.outputSettled();
    }
  }

  private String name() {
    return Routes.nameOf(outlet.descriptor());
  }
}
