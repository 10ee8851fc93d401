package dev.brood.internal.text;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** The head and the tail of some output: bounded, masked, and safe to print. */
public final class Excerpt {
  private static final int HALF = 1000;

  /** Enough bytes for {@link #HALF} characters. */
  private static final int HALF_BYTES = 8 * HALF;

  private Excerpt() {}

  /** Returns whether LF and CR are single bytes, and decoding can begin at any byte. */
  public static boolean isAsciiCompatible(Charset charset) {
    return charset.equals(StandardCharsets.UTF_8)
        || charset.equals(StandardCharsets.ISO_8859_1)
        || charset.equals(StandardCharsets.US_ASCII);
  }

  /** Returns the excerpt. {@code truncated} says that the bytes are a piece of more. */
  public static String of(byte[] bytes, Charset charset, boolean truncated, Mask mask) {
    if (bytes.length <= 2 * HALF_BYTES || !isAsciiCompatible(charset)) {
      String all = show(new String(bytes, charset), truncated, truncated, mask);
      return all.length() <= 2 * HALF ? all : join(all, all, bytes.length);
    }
    // A failure need not decode 100 MB to show 2 kB.
    String head = new String(bytes, 0, HALF_BYTES, charset);
    String tail = new String(bytes, bytes.length - HALF_BYTES, HALF_BYTES, charset);
    return join(show(head, truncated, true, mask), show(tail, true, truncated, mask), bytes.length);
  }

  private static String show(String text, boolean cutAtStart, boolean cutAtEnd, Mask mask) {
    // A cut inside a character leaves U+FFFD, behind which half a secret would go unnoticed.
    int start = 0;
    int end = text.length();
    while (cutAtStart && start < end && text.charAt(start) == '\ufffd') {
      start++;
    }
    while (cutAtEnd && start < end && text.charAt(end - 1) == '\ufffd') {
      end--;
    }
    String masked = mask.applyToPiece(text.substring(start, end), cutAtStart, cutAtEnd);
    return Printable.block(masked.substring(0, masked.length() - LineSplitter.endLength(masked)));
  }

  private static String join(String head, String tail, int size) {
    return head.substring(0, boundary(head, Math.min(HALF, head.length())))
        + "\n[... the middle of "
        + size
        + " bytes is left out ...]\n"
        + tail.substring(boundary(tail, Math.max(0, tail.length() - HALF)));
  }

  private static int boundary(String text, int index) {
    return index > 0 && index < text.length() && Character.isLowSurrogate(text.charAt(index))
        ? index - 1
        : index;
  }
}
