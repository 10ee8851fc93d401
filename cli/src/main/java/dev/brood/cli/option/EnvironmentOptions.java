package dev.brood.cli.option;

import dev.brood.Command;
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
    Command result =
        directory == null
            ? command
            : command.cwd(PathArgument.parse("--cwd", "directory", directory));
    for (String assignment : assignments) {
      int equals = assignment.indexOf('=');
      if (equals < 1) {
        throw new IllegalArgumentException("--env takes NAME=VALUE, not '" + assignment + "'");
      }
      result = result.env(assignment.substring(0, equals), assignment.substring(equals + 1));
    }
    return result;
  }
}
