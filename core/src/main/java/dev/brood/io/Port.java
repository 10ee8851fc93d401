package dev.brood.io;

import dev.brood.internal.endpoint.Coupling;
import org.jspecify.annotations.Nullable;

/** One of a child's streams. Two ports are equal if their numbers are. */
public final class Port {
  private static final int HIGHEST = 255;

  /** Descriptor 0. */
  public static final Port STDIN = new Port(0);

  /** Descriptor 1. */
  public static final Port STDOUT = new Port(1);

  /** Descriptor 2. */
  public static final Port STDERR = new Port(2);

  /**
   * Stdout and stderr interleaved in the order in which they arrived. They are two pipes, so writes
   * that follow each other closely can swap; {@code Command.mergeStderr} keeps the exact order.
   */
  public static final Port ALL = new Port(Coupling.ALL);

  private final int number;

  private Port(int number) {
    this.number = number;
  }

  /**
   * Returns the port of a descriptor. Using one above 2 needs {@code Capability.EXTRA_DESCRIPTORS}.
   *
   * @throws IllegalArgumentException if the number is not from 0 to 255
   */
  public static Port of(int descriptor) {
    if (descriptor < 0 || descriptor > HIGHEST) {
      throw new IllegalArgumentException(
          "A descriptor is from 0 to " + HIGHEST + ", not " + descriptor);
    }
    return new Port(descriptor);
  }

  /** Returns the descriptor's number, or -1 for {@link #ALL}. */
  public int number() {
    return number;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Port port && port.number == number;
  }

  @Override
  public int hashCode() {
    return number;
  }

  /** Returns {@code stdin}, {@code stdout}, {@code stderr}, {@code all} or {@code descriptor 3}. */
  @Override
  public String toString() {
    return switch (number) {
      case Coupling.ALL -> "all";
      case 0 -> "stdin";
      case 1 -> "stdout";
      case 2 -> "stderr";
      default -> "descriptor " + number;
    };
  }
}
