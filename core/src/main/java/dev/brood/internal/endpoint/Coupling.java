package dev.brood.internal.endpoint;

import org.jspecify.annotations.Nullable;

/** Which descriptor of one process leads to which of another, and through what. */
public record Coupling(int from, int to, @Nullable Filter filter) {
  /** Stands for stdout and stderr together, where a descriptor's number is expected. */
  public static final int ALL = -1;

  /** From stdout to stdin, unchanged. */
  public static final Coupling STANDARD = new Coupling(1, 0, null);
}
