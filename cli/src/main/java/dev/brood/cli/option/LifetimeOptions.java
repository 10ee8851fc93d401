package dev.brood.cli.option;

import dev.brood.Command;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How long a run may take, and how it is stopped. */
public final class LifetimeOptions {
  @Option(
      names = "--timeout",
      paramLabel = "DURATION",
      converter = DurationConverter.class,
      description = "Stop the command and all its descendants after this long. Default: no limit.")
  private @Nullable Duration timeout;

  @Option(
      names = "--grace",
      paramLabel = "DURATION",
      converter = DurationConverter.class,
      description = "When stopping, wait this long between SIGTERM and SIGKILL. Default: 5s.")
  private @Nullable Duration grace;

  /**
   * Returns {@code command} with the options that were given.
   *
   * @throws IllegalArgumentException if the timeout is zero
   */
  public Command applyTo(Command command) {
    if (Duration.ZERO.equals(timeout)) {
      throw new IllegalArgumentException("--timeout must be more than 0; omit it for no limit");
    }
    Command limited = timeout == null ? command : command.timeout(timeout);
    return grace == null ? limited : limited.gracePeriod(grace);
  }
}
