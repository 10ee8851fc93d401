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

  private final byte[] bytes;
  private final Charset charset;
  private final Trim trim;
  private final boolean truncated;

  // Racing threads decode twice at worst: a String is safe to publish without a lock.
  private @Nullable String text;

  private Captured(byte[] bytes, Charset charset, Trim trim, boolean truncated) {
    this.bytes = Objects.requireNonNull(bytes, "bytes");
    this.charset = Objects.requireNonNull(charset, "charset");
    this.trim = trim;
    this.truncated = truncated;
  }

  /** Returns output for {@link Result.Builder}. The array is not copied, so leave it unchanged. */
  public static Captured of(byte[] bytes, Charset charset) {
    return new Captured(bytes, charset, Trim.FINAL_NEWLINE, false);
  }

  /** Returns this output with a {@link #text()} from which nothing is removed. */
  public Captured keepFinalNewline() {
    return new Captured(bytes, charset, Trim.NOTHING, truncated);
  }

  /** Returns this output with a {@link #text()} that has no whitespace at either end. */
  public Captured trim() {
    return new Captured(bytes, charset, Trim.WHITESPACE, truncated);
  }

  /** Returns this output marked as {@link #truncated()}. */
  public Captured asTruncated() {
    return new Captured(bytes, charset, trim, true);
  }

  /** Returns this output followed by {@code later}, and decoded as that is. */
  public Captured followedBy(Captured later) {
    if (bytes.length == 0 && !truncated) {
      return later;
    }
    ByteArrayOutputStream both = new ByteArrayOutputStream();
    both.writeBytes(
        charset.equals(later.charset) ? bytes : new String(bytes, charset).getBytes(later.charset));
    both.writeBytes(later.bytes);
    return new Captured(
        both.toByteArray(), later.charset, later.trim, truncated || later.truncated);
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
            case NOTHING -> new String(bytes, charset);
            case FINAL_NEWLINE -> decodeWithoutFinalNewline();
            case WHITESPACE -> new String(bytes, charset).strip();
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
      splitter.feed(trim == Trim.WHITESPACE ? text() : new String(bytes, charset));
      splitter.flush();
    } catch (LineSplitter.LineTooLong impossible) {
      throw new UncheckedIOException(impossible);
    }
    return Collections.unmodifiableList(lines);
  }

  /** Returns a copy of the bytes, exactly as they were written. */
  public byte[] bytes() {
    return bytes.clone();
  }

  /** Returns the bytes as two lower-case hex digits each. */
  public String hex() {
    return HexFormat.of().formatHex(bytes);
  }

  /** Returns the bytes in base64, padded, on one line. */
  public String base64() {
    return Base64.getEncoder().encodeToString(bytes);
  }

  /** Returns the bytes in base64 with the alphabet for URLs, and no padding. */
  public String base64Url() {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  /** Returns whether the stream had more than this: its start, for a tail, or else its end. */
  public boolean truncated() {
    return truncated;
  }

  /** Returns the size, and nothing of the content, which may hold a secret. */
  @Override
  public String toString() {
    return bytes.length + (truncated ? " bytes, truncated" : " bytes");
  }

  String excerpt(Mask mask) {
    return Excerpt.of(bytes, charset, truncated, mask);
  }

  private String decodeWithoutFinalNewline() {
    if (!Excerpt.isAsciiCompatible(charset)) {
      String all = new String(bytes, charset);
      return all.substring(0, all.length() - LineSplitter.endLength(all));
    }
    // Cutting the bytes saves a second copy of a large text.
    int end = bytes.length;
    if (end > 0 && bytes[end - 1] == '\n') {
      end -= end > 1 && bytes[end - 2] == '\r' ? 2 : 1;
    }
    return new String(bytes, 0, end, charset);
  }
}
