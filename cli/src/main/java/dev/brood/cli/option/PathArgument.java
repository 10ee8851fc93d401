package dev.brood.cli.option;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/** Reads the value of an option that names a file or a directory. */
final class PathArgument {
  private PathArgument() {}

  /** {@code kind} is what messages call it: "file" or "directory". */
  static Path parse(String option, String kind, String value) {
    // Java reads an empty path as ".", which would hide an unset variable in the caller's script.
    if (value.isEmpty()) {
      throw new IllegalArgumentException(option + " is empty; name a " + kind + " or omit it");
    }
    try {
      return Path.of(value);
    } catch (InvalidPathException e) {
      throw new IllegalArgumentException(
          "Java cannot name the " + kind + " '" + value + "' in this locale; try LC_ALL=C.UTF-8",
          e);
    }
  }
}
