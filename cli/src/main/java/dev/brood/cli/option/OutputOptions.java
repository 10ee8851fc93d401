package dev.brood.cli.option;

import dev.brood.Command;
import dev.brood.io.Output;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The child's stdout and stderr, which by default are the caller's own. */
public final class OutputOptions {
  @Option(
      names = "--prefix",
      paramLabel = "TEXT",
      description = "Put this text before each line of stdout and stderr.")
  private @Nullable String prefix;

  @Option(names = "--json", description = "Capture the output and print the result as JSON.")
  private boolean json;

  /** Returns whether the result is to be printed as JSON. */
  public boolean json() {
    return json;
  }

  /**
   * Returns {@code command} with its targets.
   *
   * @throws IllegalArgumentException if both options were given
   */
  public Command applyTo(Command command) {
    if (json && prefix != null) {
      throw new IllegalArgumentException(
          "--prefix marks lines as they are shown, but --json captures them; give only one");
    }
    Output shown = prefix == null ? Output.inherit() : Output.inherit().prefixed(prefix);
    Output target = json ? Output.capture() : shown;
    return command.charset(ExactArguments.charset()).stdout(target).stderr(target);
  }
}
