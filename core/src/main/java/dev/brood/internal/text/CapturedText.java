package dev.brood.internal.text;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The bytes of one captured stream, and their views as text. Decodes only when asked. */
public final class CapturedText {
  private static final int EXCERPT_HALF = 1000;

  private final byte[] bytes;
  private final Charset charset;
  private final boolean keepFinalNewline;

  // Racing threads decode twice at worst: a String is safe to publish without a lock.
  private @Nullable String text;

  /** Takes {@code bytes} over without a copy. */
  public CapturedText(byte[] bytes, Charset charset, boolean keepFinalNewline) {
    this.bytes = Objects.requireNonNull(bytes, "bytes");
    this.charset = Objects.requireNonNull(charset, "charset");
    this.keepFinalNewline = keepFinalNewline;
  }

  /** Returns a copy of the bytes. */
  public byte[] bytes() {
    return bytes.clone();
  }

  /** Returns the text, less one final line end unless that is kept. */
  public String text() {
    String decoded = text;
    if (decoded == null) {
      decoded = keepFinalNewline ? new String(bytes, charset) : decodeWithoutFinalNewline();
      text = decoded;
    }
    return decoded;
  }

  /** Returns the lines, split at LF and CR LF. */
  public List<String> lines() {
    String all = new String(bytes, charset);
    List<String> lines = new ArrayList<>();
    int start = 0;
    for (int end; (end = all.indexOf('\n', start)) >= 0; start = end + 1) {
      lines.add(all.substring(start, end > start && all.charAt(end - 1) == '\r' ? end - 1 : end));
    }
    if (start < all.length()) {
      lines.add(all.substring(start));
    }
    return Collections.unmodifiableList(lines);
  }

  /** Returns the head and the tail, bounded and safe to print. */
  public String excerpt() {
    String ends = Printable.block(withoutFinalNewline(decodeEnds()));
    if (ends.length() <= 2 * EXCERPT_HALF) {
      return ends;
    }
    String head = ends.substring(0, boundary(ends, EXCERPT_HALF));
    String tail = ends.substring(boundary(ends, ends.length() - EXCERPT_HALF));
    return head + "\n[... the middle of " + bytes.length + " bytes is left out ...]\n" + tail;
  }

  // Where a charset can be entered at any byte, a failure need not decode 100 MB to show 2 kB.
  private String decodeEnds() {
    int enough = 8 * EXCERPT_HALF;
    if (bytes.length <= 2 * enough || !isAsciiCompatible()) {
      return new String(bytes, charset);
    }
    return new String(bytes, 0, enough, charset)
        + new String(bytes, bytes.length - enough, enough, charset);
  }

  private static int boundary(String text, int index) {
    return Character.isLowSurrogate(text.charAt(index)) ? index - 1 : index;
  }

  private String decodeWithoutFinalNewline() {
    if (!isAsciiCompatible()) {
      return withoutFinalNewline(new String(bytes, charset));
    }
    // Cutting the bytes saves a second copy of a large text.
    int end = bytes.length;
    if (end > 0 && bytes[end - 1] == '\n') {
      end -= end > 1 && bytes[end - 2] == '\r' ? 2 : 1;
    }
    return new String(bytes, 0, end, charset);
  }

  private boolean isAsciiCompatible() {
    return charset.equals(StandardCharsets.UTF_8)
        || charset.equals(StandardCharsets.ISO_8859_1)
        || charset.equals(StandardCharsets.US_ASCII);
  }

  private static String withoutFinalNewline(String text) {
    int cut = text.endsWith("\r\n") ? 2 : text.endsWith("\n") ? 1 : 0;
    return text.substring(0, text.length() - cut);
  }
}
