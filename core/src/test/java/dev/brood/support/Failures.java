package dev.brood.support;

import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.brood.Command;
import dev.brood.Subprocess;
import dev.brood.result.CommandException;

/** The exception of a run that must fail, and must not hang. */
public final class Failures {
  private Failures() {}

  public static CommandException failureOf(Command command) {
    return Waiting.promptly(() -> assertThrows(CommandException.class, command::run));
  }

  public static CommandException failureOf(Subprocess child) {
    return Waiting.promptly(() -> assertThrows(CommandException.class, child::await));
  }
}
