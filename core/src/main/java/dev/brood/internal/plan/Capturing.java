package dev.brood.internal.plan;

import dev.brood.internal.endpoint.Keeping;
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

  /** Returns this with another charset. */
  public Capturing withCharset(Charset charset) {
    return new Capturing(Objects.requireNonNull(charset, "charset"), limit, keepFinalNewline);
  }

  /** Returns this with another limit. */
  public Capturing withLimit(long bytes) {
    return new Capturing(charset, Keeping.checkLimit(bytes), keepFinalNewline);
  }

  /** Returns this with the final line end kept. */
  public Capturing keepingFinalNewline() {
    return new Capturing(charset, limit, true);
  }
}
