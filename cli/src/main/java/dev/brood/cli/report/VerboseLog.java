package dev.brood.cli.report;

import dev.brood.Brood;
import dev.brood.Command;
import dev.brood.result.Result;

/** The two lines of {@code --verbose}. */
public final class VerboseLog {
  private final Messages messages;

  /** Writes to {@code messages}. */
  public VerboseLog(Messages messages) {
    this.messages = messages;
  }

  /** Names the engine and the command, quoted for a shell. */
  public void starting(Command command) {
    messages.print("Starting on the " + Brood.engine() + " engine: " + command);
  }

  /** Gives the duration, the outcome and how the child ended. */
  public void ended(Result result) {
    StringBuilder line = new StringBuilder("Ended after ");
    line.append(result.duration().toMillis()).append(" ms: ").append(result.outcome());
    if (result.exitCode().isPresent()) {
      line.append(", exit code ").append(result.exitCode().getAsInt());
    }
    if (result.signal().isPresent()) {
      line.append(", ").append(result.signal().get().name());
    }
    messages.print(line.toString());
  }
}
