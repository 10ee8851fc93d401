package dev.brood.io;

import dev.brood.internal.endpoint.Keeping;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Turns each item of a stream into any number of others: chunks into lines, lines into records,
 * bytes into other bytes.
 *
 * <pre>{@code
 * Transform<byte[], Path> paths = Transform.lines().andThen(Transform.map(Path::of));
 * }</pre>
 *
 * <p>A transform is a recipe, and is opened anew for each stream of each run, so state belongs in
 * its {@link Step}. If it throws, the tree is stopped and the run ends as {@code IO_FAILED}, with
 * that exception as the cause. An array that it takes or gives is shared and must not be changed.
 *
 * @param <I> what it takes
 * @param <O> what it gives
 */
@FunctionalInterface
public interface Transform<I, O> {
  /**
   * Begins one stream. The step gives its items to {@code downstream}, during its own calls.
   *
   * @throws IOException to fail the run
   */
  Step<I> open(Consumer<O> downstream, Context context) throws IOException;

  /** Returns the transform that feeds this one's items to {@code next}. */
  default <R> Transform<I, R> andThen(Transform<O, R> next) {
    return new Chain<>(this, Objects.requireNonNull(next, "next"));
  }

  /**
   * Returns this with its own limit on the characters of a line. A longer line ends the run as
   * {@code OUTPUT_LIMIT}. Default: {@code Command.maxBuffer}.
   *
   * @throws IllegalArgumentException if the limit is negative
   */
  default Transform<I, O> maxLineLength(int characters) {
    int limit = Keeping.checkLimit(characters);
    Transform<I, O> limited =
        (downstream, context) -> open(downstream, new Context(context.charset(), limit));
    return LineWise.is(this) ? new LineWise<>(limited) : limited;
  }

  /** Gives the chunks as they come. Where they break means nothing. */
  static Transform<byte[], byte[]> chunks() {
    return (downstream, context) -> downstream::accept;
  }

  /** Decodes chunks into pieces of text, none of which breaks a character. */
  static Transform<byte[], String> text() {
    return TextSteps::decode;
  }

  /** Decodes chunks into lines, without their LF or CR LF. A last line needs no end. */
  static Transform<byte[], String> lines() {
    return new LineWise<>((downstream, context) -> TextSteps.split(downstream, context, false));
  }

  /** As {@link #lines()}, but each line keeps its end. */
  static Transform<byte[], String> linesWithEnds() {
    return new LineWise<>((downstream, context) -> TextSteps.split(downstream, context, true));
  }

  /** Encodes each text, followed by LF. One that the charset cannot encode fails the run. */
  static Transform<String, byte[]> encodeLines() {
    return TextSteps::encodeLines;
  }

  /**
   * Rewrites text line by line. {@code lines} sees no line ends; each line that it gives ends as
   * the latest line that it took, or in LF.
   */
  static Transform<byte[], byte[]> byLine(Transform<String, String> lines) {
    Objects.requireNonNull(lines, "lines");
    return new LineWise<>((downstream, context) -> new LineRewriter(lines, downstream, context));
  }

  /** Gives one item for each. */
  static <I, O> Transform<I, O> map(Function<? super I, ? extends O> function) {
    Objects.requireNonNull(function, "function");
    return flatMap(
        (item, downstream) ->
            downstream.accept(
                Objects.requireNonNull(function.apply(item), "A transform gave null")));
  }

  /** Gives the items that pass a test. */
  static <T> Transform<T, T> filter(Predicate<? super T> test) {
    Objects.requireNonNull(test, "test");
    return flatMap(
        (item, downstream) -> {
          if (test.test(item)) {
            downstream.accept(item);
          }
        });
  }

  /** Gives, for each item, whatever {@code function} passes to its second argument. */
  static <I, O> Transform<I, O> flatMap(BiConsumer<? super I, Consumer<O>> function) {
    Objects.requireNonNull(function, "function");
    return (downstream, context) -> item -> function.accept(item, downstream);
  }

  /**
   * Writes the bytes through a stream, such as {@code GZIPOutputStream::new}, and closes that at
   * the end.
   */
  static Transform<byte[], byte[]> writeThrough(Wrapper<OutputStream> wrapper) {
    Objects.requireNonNull(wrapper, "wrapper");
    return (downstream, context) -> new WriteThrough(wrapper, downstream);
  }

  /**
   * Reads the bytes through a stream, such as {@code GZIPInputStream::new}. That takes a thread.
   * Bytes that come after the stream's end are dropped.
   */
  static Transform<byte[], byte[]> readThrough(Wrapper<InputStream> wrapper) {
    Objects.requireNonNull(wrapper, "wrapper");
    return (downstream, context) -> ReadThrough.start(wrapper, downstream);
  }

  /**
   * A transform at work on one stream. {@link #accept} and {@link #finish} are called one at a
   * time.
   *
   * @param <I> what it takes
   */
  @FunctionalInterface
  interface Step<I> {
    /**
     * Takes the next item.
     *
     * @throws IOException to fail the run
     */
    void accept(I item) throws IOException;

    /**
     * Takes the end of the stream, and may give more items. By default it does nothing.
     *
     * @throws IOException to fail the run
     */
    default void finish() throws IOException {}

    /**
     * Frees what the step holds, when the stream is given up or has failed. It may be called on any
     * thread, also during another call, and after the run has ended. By default it does nothing.
     */
    default void abort() {}
  }

  /**
   * What a transform needs to know of its command.
   *
   * @param charset of the text in the stream
   * @param maxLineLength the most characters of a line
   */
  record Context(Charset charset, int maxLineLength) {}

  /**
   * Puts one stream around another.
   *
   * @param <S> {@link InputStream} or {@link OutputStream}
   */
  @FunctionalInterface
  interface Wrapper<S> {
    /**
     * Returns the stream around {@code inner}.
     *
     * @throws IOException to fail the run
     */
    S wrap(S inner) throws IOException;
  }
}
