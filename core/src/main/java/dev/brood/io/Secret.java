package dev.brood.io;

import dev.brood.internal.text.Mask;
import java.util.Objects;

/**
 * A value that reaches the child but is shown as {@code ***} in Brood's messages, logs, events and
 * {@code toString}, also where the child echoes it. Use it as a template's value, or with {@code
 * Command.env} or {@code Command.mask}.
 *
 * <p>Captured output and the caller's own targets get what the child wrote, unmasked, and {@code
 * Result.cause()} is the exception as it was thrown. Other users of the machine can read a child's
 * arguments, so prefer a variable or stdin.
 */
public final class Secret {
  private final String value;

  private Secret(String value) {
    this.value = value;
  }

  /** Marks {@code value} as secret. */
  public static Secret of(String value) {
    return new Secret(Objects.requireNonNull(value, "value"));
  }

  /** Returns the value. */
  public String reveal() {
    return value;
  }

  /** Returns {@code ***}. */
  @Override
  public String toString() {
    return Mask.HIDDEN;
  }
}
