package dev.brood.cli.option;

import dev.brood.Command;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The child's directory and variables. */
public final class EnvironmentOptions {
  @Option(names = "--cwd", paramLabel = "DIR", description = "Run in this directory.")
  private @Nullable String directory;

  // Not a Map, which picocli would split by its own rules for quotes and backslashes.
  @Option(
      names = "--env",
      paramLabel = "NAME=VALUE",
      description = "Set a variable. May be repeated.")
  private List<String> assignments = new ArrayList<>();

  /**
   * Returns {@code command} with the options that were given.
   *
   * @throws IllegalArgumentException if the directory or an assignment is malformed
   */
  public Command applyTo(Command command) {
    Command result = directory == null ? command : command.cwd(toPath(directory));
    for (String assignment : assignments) {
      int equals = assignment.indexOf('=');
      if (equals < 1) {
        throw new IllegalArgumentException("--env takes NAME=VALUE, not '" + assignment + "'");
      }
      result = result.env(assignment.substring(0, equals), assignment.substring(equals + 1));
    }
    return result;
  }

  private static Path toPath(String directory) {
    // Java reads an empty path as ".", which would hide an unset variable in the caller's script.
    if (directory.isEmpty()) {
      throw new IllegalArgumentException("--cwd is empty; name a directory or omit it");
    }
    try {
      return Path.of(directory);
    } catch (InvalidPathException e) {
      throw new IllegalArgumentException(
          "Java cannot name the directory '" + directory + "' in this locale; try LC_ALL=C.UTF-8",
          e);
    }
  }
}
