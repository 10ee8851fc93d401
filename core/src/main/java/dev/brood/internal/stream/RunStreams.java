package dev.brood.internal.stream;

import dev.brood.internal.engine.Pipe;
import dev.brood.internal.plan.Routes;
import dev.brood.internal.plan.Stage;
import dev.brood.internal.plan.StartFailure;
import dev.brood.internal.plan.Wiring;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** All the streams of one run that pass through the JVM. No method blocks. */
public final class RunStreams {
  private static final byte[] NOTHING = {};

  private final List<Stage> stages;
  private final StreamObserver observer;
  private final List<Feeder> feeders = new ArrayList<>(0);
  private final List<Distributor> distributors = new ArrayList<>(2);
  private final Map<Integer, Conduit> conduits = new HashMap<>();
  private final AtomicInteger unsettled;
  private @Nullable Mailbox mailbox;

  /** Makes the streams of {@code wiring}. Nothing moves until {@link #start}. */
  public RunStreams(List<Stage> stages, Wiring wiring, StreamObserver observer) {
    this.stages = stages;
    this.observer = observer;
    // One more than there are outputs, so that nothing is settled before the start.
    this.unsettled = new AtomicInteger(wiring.outlets().size() + 1);
    for (Wiring.Inlet inlet : wiring.inlets()) {
      feeders.add(new Feeder(inlet, this));
    }
    for (Wiring.Outlet outlet : wiring.outlets()) {
      distributors.add(new Distributor(outlet, stages.get(outlet.stage()).capturing(), this));
    }
  }

  /** Does what can fail, before any child is started. */
  public void prepare() throws StartFailure {
    for (Feeder feeder : feeders) {
      feeder.encode(stages.get(feeder.inlet().stage()).capturing().charset());
    }
  }

  /** Takes the JVM's end of each pipe that leads to it, and begins to move bytes. */
  public void start(List<Pipe> pipes) {
    for (Distributor distributor : distributors) {
      distributor.start(pipes.get(distributor.outlet().pipe()));
    }
    for (Feeder feeder : feeders) {
      feeder.start(pipes.get(feeder.inlet().pipe()).writer());
    }
    outputSettled();
  }

  /** Takes the place of {@link #start} when no child was started. */
  public void skip() {
    distributors.forEach(Distributor::skip);
    outputSettled();
  }

  /** Notes that the children are ending, so that their last output need not wait for the caller. */
  public void expectLastWords() {
    for (Conduit conduit : conduits.values()) {
      conduit.makeRoomForLastWords();
    }
  }

  /** Ends each output after what its pipe holds now. */
  public void finishOutputs() {
    distributors.forEach(Distributor::finish);
  }

  /** Stops waiting for the user's targets. */
  public void abandonReceivers() {
    if (mailbox != null) {
      distributors.forEach(Distributor::abandonReceivers);
      mailbox.abandon();
    }
  }

  /** Closes the inputs. */
  public void closeInputs() {
    for (Feeder feeder : feeders) {
      feeder.close();
    }
  }

  /** Closes the outputs, even under a process that still writes. */
  public void closeOutputs() {
    distributors.forEach(Distributor::close);
  }

  /** Returns what was captured. Call it after the streams have settled, from one thread. */
  public byte[] captured(int stage, int descriptor) {
    for (Distributor distributor : distributors) {
      Wiring.Outlet outlet = distributor.outlet();
      if (outlet.stage() == stage && outlet.descriptor() == descriptor) {
        byte[] bytes = distributor.takeCaptured();
        return bytes == null ? NOTHING : bytes;
      }
    }
    return NOTHING;
  }

  /** Returns whether some output of a stage was lost. */
  public boolean truncated(int stage) {
    for (Distributor distributor : distributors) {
      if (distributor.outlet().stage() == stage && distributor.truncated()) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether some output of a stage was still open when reading ended. */
  public boolean heldOpen(int stage) {
    for (Distributor distributor : distributors) {
      if (distributor.outlet().stage() == stage && distributor.heldOpen()) {
        return true;
      }
    }
    return false;
  }

  /** Returns the stream that the caller writes. */
  public OutputStream stdin() {
    for (Feeder feeder : feeders) {
      if (feeder.isOpenPipe()) {
        return feeder.openPipe();
      }
    }
    throw new IllegalStateException("To write to the child, start it with stdin(Input.pipe())");
  }

  /** Returns the stdout that the caller reads. */
  public InputStream stdout() {
    return offered(Routes.STDOUT);
  }

  /** Returns the stderr that the caller reads. */
  public InputStream stderr() {
    return offered(Routes.STDERR);
  }

  /** Returns the conduit that the stages share for a descriptor. For use while constructing. */
  Conduit conduit(int descriptor) {
    return conduits.computeIfAbsent(
        descriptor, unused -> new Conduit(() -> distributors.forEach(Distributor::conduitChanged)));
  }

  /** Returns the run's mailbox. For use while constructing. */
  Mailbox mailbox() {
    if (mailbox == null) {
      mailbox = new Mailbox();
    }
    return mailbox;
  }

  void failed(StreamFailure failure) {
    observer.failed(failure);
  }

  void outputSettled() {
    if (unsettled.decrementAndGet() == 0) {
      observer.settled();
    }
  }

  private InputStream offered(int descriptor) {
    Conduit conduit = conduits.get(descriptor);
    if (conduit == null) {
      String name = Routes.nameOf(descriptor);
      throw new IllegalStateException(
          "To read the child's " + name + ", start it with " + name + "(Output.pipe())");
    }
    return conduit;
  }
}
