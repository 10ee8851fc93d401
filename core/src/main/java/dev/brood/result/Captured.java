package dev.brood.result;

import dev.brood.internal.endpoint.Keeping.Trim;
import dev.brood.internal.text.Excerpt;
import dev.brood.internal.text.LineSplitter;
import dev.brood.internal.text.Mask;
import java.io.ByteArrayOutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What was captured of one stream, and its views. Immutable. It decodes only when asked. */
public final class Captured {
  static final Captured NOTHING = of(new byte[0], StandardCharsets.UTF_8);

  private final Content content;
  private final Charset charset;
  private final Trim trim;
  private final boolean truncated;

  // Racing threads decode twice at worst: a String is safe to publish without a lock.
  private @Nullable String text;

  private Captured(Content content, Charset charset, Trim trim, boolean truncated) {
    this.content = content;
    this.charset = Objects.requireNonNull(charset, "charset");
    this.trim = trim;
    this.truncated = truncated;
  }

  /** Returns output for {@link Result.Builder}. The array is not copied, so leave it unchanged. */
  public static Captured of(byte[] bytes, Charset charset) {
    return new Captured(new Content.Bytes(bytes, charset), charset, Trim.FINAL_NEWLINE, false);
  }

  /**
   * Returns the output whose bytes are these pieces of text, one after another, in {@code charset}.
   */
  public static Captured of(List<String> pieces, Charset charset) {
    return new Captured(Content.Text.join(pieces, charset), charset, Trim.FINAL_NEWLINE, false);
  }

  /** Returns this output with a {@link #text()} from which nothing is removed. */
  public Captured keepFinalNewline() {
    return new Captured(content, charset, Trim.NOTHING, truncated);
  }

  /** Returns this output with a {@link #text()} that has no whitespace at either end. */
  public Captured trim() {
    return new Captured(content, charset, Trim.WHITESPACE, truncated);
  }

  /** Returns this output marked as {@link #truncated()}. */
  public Captured asTruncated() {
    return new Captured(content, charset, trim, true);
  }

  /** Returns this output followed by {@code later}, and decoded as that is. */
  public Captured followedBy(Captured later) {
    if (content.bytes().length == 0 && !truncated) {
      return later;
    }
    ByteArrayOutputStream both = new ByteArrayOutputStream();
    both.writeBytes(
        charset.equals(later.charset) ? content.bytes() : content.text().getBytes(later.charset));
    both.writeBytes(later.content.bytes());
    return new Captured(
        new Content.Bytes(both.toByteArray(), later.charset),
        later.charset,
        later.trim,
        truncated || later.truncated);
  }

  /**
   * Returns the text, by default less one final LF or CR LF. Bytes that are invalid in the charset
   * become U+FFFD.
   */
  public String text() {
    String decoded = text;
    if (decoded == null) {
      decoded =
          switch (trim) {
            case NOTHING -> content.text();
            case FINAL_NEWLINE -> content.textWithoutFinalNewline();
            case WHITESPACE -> content.text().strip();
          };
      text = decoded;
    }
    return decoded;
  }

  /** Returns the lines, without their LF or CR LF; none for no output. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    LineSplitter splitter = new LineSplitter(Integer.MAX_VALUE, false, lines::add);
    try {
      splitter.feed(trim == Trim.WHITESPACE ? text() : content.text());
      splitter.flush();
    } catch (LineSplitter.LineTooLong impossible) {
      throw new UncheckedIOException(impossible);
    }
    return Collections.unmodifiableList(lines);
  }

  /** Returns a copy of the bytes, exactly as they were written. */
  public byte[] bytes() {
    return content.bytes().clone();
  }

  /** Returns the bytes as two lower-case hex digits each. */
  public String hex() {
    return HexFormat.of().formatHex(content.bytes());
  }

  /** Returns the bytes in base64, padded, on one line. */
  public String base64() {
    return Base64.getEncoder().encodeToString(content.bytes());
  }

  /** Returns the bytes in base64 with the alphabet for URLs, and no padding. */
  public String base64Url() {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(content.bytes());
  }

  /** Returns whether the stream had more than this: its start, for a tail, or else its end. */
  public boolean truncated() {
    return truncated;
  }

  /** Returns the size, and nothing of the content, which may hold a secret. */
  @Override
  public String toString() {
    return content.bytes().length + (truncated ? " bytes, truncated" : " bytes");
  }

  String excerpt(Mask mask) {
    return Excerpt.of(content.bytes(), charset, truncated, mask);
  }
}
