package dev.brood.internal.endpoint;

import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/** One place that a child's input comes from. */
public sealed interface Source {
  /** Text, which is encoded in the command's charset. */
  record Text(String text) implements Source {}

  /** Bytes. The buffer is shared by all runs, so each reads a duplicate. */
  record Bytes(ByteBuffer bytes) implements Source {}

  /** The content of a file. */
  record File(Path path) implements Source {}

  /** The caller's stream, which stays open. */
  record Stream(InputStream stream) implements Source {}

  /** The JVM's own descriptor. */
  record Inherit() implements Source {}

  /** What the caller writes to the subprocess. */
  record Pipe() implements Source {}
}
