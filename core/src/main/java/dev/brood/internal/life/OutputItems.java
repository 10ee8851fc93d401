package dev.brood.internal.life;

import dev.brood.internal.plan.Capturing;
import dev.brood.internal.plan.Pipeline;
import dev.brood.internal.stream.Conduit;
import dev.brood.internal.stream.StreamFailure;
import dev.brood.io.Port;
import dev.brood.io.Transform;
import dev.brood.result.Result;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Queue;
import java.util.Spliterator;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * The items of a run's output, decoded on the thread that asks for them. Where several outputs are
 * read as one, each has its own decoder, so that their lines never mix.
 */
public final class OutputItems<T> implements Spliterator<T> {
  private static final int SMALLEST_SLICE = 256;
  private static final int LARGEST_SLICE = 16_384;
  private static final long ITEM_OVERHEAD = 48;
  private static final long HEAVY = 1 << 20;

  private final RunHandle run;
  private final Port port;
  private final Transform<byte[], T> decoder;
  private final Conduit conduit;
  private final Map<Integer, Transform.Step<byte[]>> steps = new ConcurrentHashMap<>();
  private final Queue<T> ready = new ArrayDeque<>();
  private @Nullable StreamFailure failure;
  private Conduit.@Nullable Chunk unfinished;
  private int sliceBytes = SMALLEST_SLICE;
  private long weight;
  private boolean allRead;
  private volatile boolean over;

  private OutputItems(RunHandle run, Port port, Transform<byte[], T> decoder) {
    this.run = run;
    this.port = port;
    this.decoder = decoder;
    this.conduit = run.streams().output(port.number());
  }

  /** Starts {@code pipeline}, which offers {@code port}, and returns the items of that. */
  public static <T> Stream<T> start(Pipeline pipeline, Port port, Transform<byte[], T> decoder) {
    OutputItems<T> items =
        new OutputItems<>(RunHandle.start(pipeline).requireStarted(), port, decoder);
    return StreamSupport.stream(items, false).onClose(items::close);
  }

  @Override
  public boolean tryAdvance(Consumer<? super T> action) {
    while (!over && ready.isEmpty() && !allRead) {
      decodeMore();
    }
    if (over) {
      return false;
    }
    T item = ready.poll();
    if (item == null) {
      conclude();
      return false;
    }
    action.accept(item);
    return true;
  }

  // Splitting would wait for a whole batch of items before it hands on the first.
  @Override
  public @Nullable Spliterator<T> trySplit() {
    return null;
  }

  @Override
  public long estimateSize() {
    return Long.MAX_VALUE;
  }

  @Override
  public int characteristics() {
    return ORDERED | NONNULL;
  }

  private void decodeMore() {
    Conduit.Chunk chunk = unfinished != null ? unfinished : nextChunk();
    if (chunk == null) {
      return;
    }
    boolean atEnd = !chunk.bytes().hasRemaining();
    try {
      if (atEnd) {
        stepOf(chunk.origin()).finish();
        steps.remove(chunk.origin());
      } else {
        decodeSlice(chunk);
      }
    } catch (IOException | RuntimeException | Error e) {
      allRead = true;
      int stage = run.pipeline().graph().tail();
      failure = StreamFailure.of(stage, port.number(), "the transform for " + port, e).atEnd(atEnd);
      run.stop(failure);
    }
  }

  private Conduit.@Nullable Chunk nextChunk() {
    Conduit.Chunk chunk = null;
    try {
      chunk = conduit.take();
      allRead = chunk == null;
    } catch (InterruptedIOException e) {
      // Waiting with the flag set stops the run. If it ended first, its items are still owed.
      allRead = run.awaitCanceled();
    } catch (IOException closed) {
      allRead = true;
    }
    return chunk;
  }

  /**
   * All that a slice gives is held at once, so slices stay small while the decoder expands them.
   */
  private void decodeSlice(Conduit.Chunk chunk) throws IOException {
    byte[] slice = new byte[Math.min(sliceBytes, chunk.bytes().remaining())];
    unfinished = chunk.bytes().get(slice).hasRemaining() ? chunk : null;
    weight = 0;
    stepOf(chunk.origin()).accept(slice);
    if (weight > HEAVY) {
      sliceBytes = SMALLEST_SLICE;
    } else if (weight < HEAVY / 2 && slice.length == sliceBytes) {
      sliceBytes = Math.min(2 * sliceBytes, LARGEST_SLICE);
    }
  }

  private void hold(T item) {
    ready.add(item);
    weight +=
        ITEM_OVERHEAD
            + (item instanceof String text
                ? text.length()
                : item instanceof byte[] bytes ? bytes.length : 0);
  }

  private Transform.Step<byte[]> stepOf(int origin) throws IOException {
    Transform.Step<byte[]> step = steps.get(origin);
    if (step == null) {
      Capturing capturing = run.pipeline().tail().capturing();
      step =
          decoder.open(this::hold, new Transform.Context(capturing.charset(), capturing.limit()));
      steps.put(origin, step);
    }
    return step;
  }

  private void conclude() {
    steps.values().forEach(Transform.Step::abort);
    if (failure != null) {
      run.overrule(failure);
    }
    try {
      Result unused = run.await();
    } catch (RuntimeException failed) {
      if (!over) { // Whoever closed the stream knows why the run ended.
        throw failed;
      }
    } finally {
      over = true;
    }
  }

  private void close() {
    over = true;
    run.close();
    conduit.close();
    steps.values().forEach(Transform.Step::abort);
  }
}
