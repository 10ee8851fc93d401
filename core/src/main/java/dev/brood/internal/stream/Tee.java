package dev.brood.internal.stream;

import dev.brood.internal.endpoint.Coupling;
import dev.brood.internal.endpoint.Filter;
import dev.brood.internal.plan.Capturing;
import dev.brood.internal.thread.Threads;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/**
 * Copies the open outputs of running processes to the open inputs of others, with a thread for each
 * source. It stops between chunks only, so a chunk has gone to every target or to none.
 */
public final class Tee {
  /** An output to copy, and who hears if the transform fails on it. */
  public record Source(Conduit output, Capturing capturing, Consumer<StreamFailure> onFailure) {}

  /** The outputs and inputs that a tee is using. Two on one output would split its bytes. */
  private static final Set<Object> IN_USE = Collections.newSetFromMap(new IdentityHashMap<>());

  private final List<Source> sources;
  private final List<ChildInput> targets;
  private final Coupling coupling;
  private final List<Object> ends = new ArrayList<>();
  private final AtomicInteger running;
  private final AtomicInteger unfinished;
  private final CompletableFuture<Boolean> idle = new CompletableFuture<>();
  private volatile boolean stopped;

  /** Reserves the outputs and inputs. */
  public Tee(List<Source> sources, List<ChildInput> targets, Coupling coupling) {
    this.sources = sources;
    this.targets = targets;
    this.coupling = coupling;
    this.running = new AtomicInteger(sources.size());
    this.unfinished = new AtomicInteger(sources.size());
    sources.forEach(source -> ends.add(source.output()));
    ends.addAll(targets);
    synchronized (IN_USE) {
      if (Set.copyOf(ends).size() < ends.size() || !Collections.disjoint(IN_USE, ends)) {
        throw new IllegalStateException(
            "A stream can be in one joint at a time; name all sources and targets in that one");
      }
      IN_USE.addAll(ends);
    }
  }

  /** Begins to copy. */
  public void start() {
    for (Source source : sources) {
      Threads.blocking().execute(() -> copy(source));
    }
  }

  /** Returns when no more is copied. What was taken from a source still reaches the targets. */
  public void stop() {
    stopped = true;
    sources.forEach(source -> source.output().wake());
    targets.forEach(ChildInput::wake);
    idle.join();
  }

  private void copy(Source source) {
    Filter filter = coupling.filter();
    Receiver toAll = this::offerToAll;
    Receiver receiver = filter == null ? toAll : new Filtered(filter, source.capturing(), toAll);
    try {
      boolean complete = copyChunks(source.output(), receiver);
      if (complete) {
        receiver.end();
      } else {
        receiver.abort();
      }
      if (complete && unfinished.decrementAndGet() == 0) {
        targets.forEach(Tee::endInput);
      }
    } catch (Throwable failure) {
      receiver.abort();
      source.onFailure().accept(StreamFailure.of(0, coupling.from(), "the joint", failure));
    } finally {
      if (running.decrementAndGet() == 0) {
        synchronized (IN_USE) {
          ends.forEach(IN_USE::remove);
        }
        idle.complete(true);
      }
    }
  }

  /** Returns whether the output came to its end. */
  private boolean copyChunks(Conduit output, Receiver receiver) throws IOException {
    while (!stopped) {
      if (targets.stream().allMatch(ChildInput::isGone)) {
        output.close(); // So the source gets SIGPIPE.
        return false;
      }
      if (!output.awaitChunkUnless(() -> stopped)) {
        return !stopped;
      }
      Conduit.Chunk chunk = output.take();
      if (chunk != null) {
        receiver.write(chunk.unread());
      }
      for (ChildInput target : targets) {
        target.awaitRoomUnless(() -> stopped);
      }
    }
    return false;
  }

  /** One source at a time, so that all targets see the same order. */
  private synchronized void offerToAll(byte[] chunk) throws IOException {
    for (ChildInput target : targets) {
      target.awaitRoomUnless(() -> stopped);
      try {
        target.offer(chunk);
      } catch (IOException closedOrFailed) {
        // That is the target's own affair, and its run has heard of it.
      }
    }
  }

  private static void endInput(ChildInput target) {
    try {
      target.close();
    } catch (IOException transformFailed) {
      // The target's run has heard of it.
    }
  }
}
