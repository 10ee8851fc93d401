package dev.brood.internal.plan;

import java.util.List;

/**
 * All that an engine needs to start one program. Every text can be encoded in the engine's charset.
 *
 * @param program the absolute path of the file to run
 * @param directory the absolute path of the child's directory
 * @param changesDirectory false if that is the JVM's own
 * @param descriptors what the child finds at 0, 1, 2 and so on
 */
public record Launch(
    String program,
    List<String> argv,
    String directory,
    boolean changesDirectory,
    Environment environment,
    List<Descriptor> descriptors) {

  /** Returns this with other words, for a program that will in turn run this one. */
  public Launch through(List<String> words) {
    return new Launch(words.get(0), words, directory, changesDirectory, environment, descriptors);
  }
}
