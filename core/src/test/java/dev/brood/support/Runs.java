package dev.brood.support;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.brood.Brood;
import dev.brood.Command;
import dev.brood.Subprocess;
import dev.brood.os.Capability;
import dev.brood.result.Result;
import java.util.List;
import java.util.stream.Stream;

/** What a run gives that must not hang, and what an engine does that cannot run it. */
public final class Runs {
  private Runs() {}

  public static Result resultOf(Command command) {
    return Waiting.promptly(command::run);
  }

  public static Result resultOf(Subprocess child) {
    return Waiting.promptly(child::await);
  }

  /** Reads {@code items} to the end, and closes it. */
  public static <T> List<T> itemsOf(Stream<T> items) {
    try (items) {
      return Waiting.promptly(items::toList);
    }
  }

  public static boolean has(Capability capability) {
    return Brood.capabilities().contains(capability);
  }

  /**
   * Returns whether {@code capability} is missing, and then asserts that the command is refused.
   */
  public static boolean refusedForLackOf(Capability capability, Command command) {
    if (has(capability)) {
      return false;
    }
    assertThatThrownBy(command::start)
        .isInstanceOf(UnsupportedOperationException.class)
        .hasMessageContaining(capability.requirement());
    return true;
  }
}
