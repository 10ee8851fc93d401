package dev.brood.internal.endpoint;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;

/**
 * Carries a later step's failure out through a {@code Consumer}, to be unwrapped for the result.
 */
public final class Tunneled extends UncheckedIOException {
  private static final long serialVersionUID = 1;

  /** Wraps {@code failure}. */
  public Tunneled(IOException failure) {
    super(failure);
  }

  /** Returns what was wrapped. */
  public IOException failure() {
    return Objects.requireNonNull(getCause());
  }
}
