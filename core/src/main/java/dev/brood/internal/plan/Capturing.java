package dev.brood.internal.plan;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/**
 * How much output is kept, and how bytes become text.
 *
 * @param limit the most bytes of one stream, and the most characters of one line
 */
public record Capturing(Charset charset, int limit, boolean keepFinalNewline) {
  static final Capturing DEFAULT = new Capturing(StandardCharsets.UTF_8, 100_000_000, false);

  /** The length of the longest array that every JVM can make. */
  public static final int HIGHEST_LIMIT = Integer.MAX_VALUE - 8;

  /** Returns this with another charset. */
  public Capturing withCharset(Charset charset) {
    return new Capturing(Objects.requireNonNull(charset, "charset"), limit, keepFinalNewline);
  }

  /** Returns this with another limit. */
  public Capturing withLimit(long bytes) {
    if (bytes < 0) {
      throw new IllegalArgumentException("maxBuffer cannot be negative: " + bytes);
    }
    return new Capturing(charset, (int) Math.min(bytes, HIGHEST_LIMIT), keepFinalNewline);
  }

  /** Returns this with the final line end kept. */
  public Capturing keepingFinalNewline() {
    return new Capturing(charset, limit, true);
  }
}
