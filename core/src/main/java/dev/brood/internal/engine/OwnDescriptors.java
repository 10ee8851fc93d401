package dev.brood.internal.engine;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

/** The JVM's own descriptors, as Linux shows them. Java does not tell their numbers. */
public final class OwnDescriptors {
  /** Has a link for each, by which its file can be opened anew. */
  public static final File FOLDER = new File("/proc/self/fd");

  private OwnDescriptors() {}

  /** Returns the numbers of the descriptors whose link reads {@code target}. */
  public static Set<String> linkedTo(Path target) {
    Set<String> found = new HashSet<>();
    File[] descriptors = FOLDER.listFiles();
    for (File descriptor : descriptors == null ? new File[0] : descriptors) {
      try {
        if (Files.readSymbolicLink(descriptor.toPath()).equals(target)) {
          found.add(descriptor.getName());
        }
      } catch (IOException closedMeanwhile) {
        // Then it is not one that the caller holds.
      }
    }
    return found;
  }
}
