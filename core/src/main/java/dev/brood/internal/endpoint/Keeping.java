package dev.brood.internal.endpoint;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * How one stream is captured. What is null is left to the command.
 *
 * @param tail whether the last bytes are kept, in place of the first bytes and a failure
 */
public record Keeping(
    @Nullable Integer limit, boolean tail, @Nullable Charset charset, @Nullable Trim trim) {
  /** Leaves everything to the command. */
  public static final Keeping DEFAULT = new Keeping(null, false, null, null);

  /** The length of the longest array that every JVM can make. */
  private static final int HIGHEST_LIMIT = Integer.MAX_VALUE - 8;

  /** What is cut from the text. */
  public enum Trim {
    NOTHING,
    FINAL_NEWLINE,
    WHITESPACE
  }

  /** Returns a user's limit as one that can be met. */
  public static int checkLimit(long limit) {
    if (limit < 0) {
      throw new IllegalArgumentException("A limit such as maxBuffer cannot be negative: " + limit);
    }
    return (int) Math.min(limit, HIGHEST_LIMIT);
  }
}
