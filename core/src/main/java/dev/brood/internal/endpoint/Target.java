package dev.brood.internal.endpoint;

import java.io.OutputStream;
import java.nio.file.Path;
import java.util.function.Consumer;

/** One place that a child's output goes to. */
public sealed interface Target {
  /** Memory, for the result. */
  record Capture() implements Target {}

  /** Nowhere. */
  record Discard() implements Target {}

  /** A file, which is emptied first unless {@code append} is set. */
  record File(Path path, boolean append) implements Target {}

  /** The caller's stream, which stays open. */
  record Stream(OutputStream stream) implements Target {}

  /** The caller's callback for each line. */
  record Lines(Consumer<String> consumer) implements Target {}

  /** The JVM's own descriptor. */
  record Inherit() implements Target {}

  /** A stream that the caller reads from the subprocess. */
  record Pipe() implements Target {}
}
