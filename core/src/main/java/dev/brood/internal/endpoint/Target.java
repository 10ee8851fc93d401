package dev.brood.internal.endpoint;

import java.io.OutputStream;
import java.nio.file.Path;

/** One place that a child's output goes to. */
public sealed interface Target {
  /** Returns this without its filters. */
  default Target destination() {
    return this instanceof Filtered filtered ? filtered.target().destination() : this;
  }

  /** Memory, for the result. */
  record Capture(Keeping keeping) implements Target {}

  /** Nowhere. A callback is a filter in front of this. */
  record Discard() implements Target {}

  /** A file, which is emptied first unless {@code append} is set. */
  record File(Path path, boolean append) implements Target {}

  /** The caller's stream, which stays open. */
  record Stream(OutputStream stream) implements Target {}

  /** The JVM's own descriptor. */
  record Inherit() implements Target {}

  /** A stream that the caller reads from the subprocess. */
  record Pipe() implements Target {}

  /** Another target, reached through a filter. */
  record Filtered(Filter filter, Target target) implements Target {}
}
