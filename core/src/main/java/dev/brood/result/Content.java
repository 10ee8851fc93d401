package dev.brood.result;

import dev.brood.internal.text.Excerpt;
import dev.brood.internal.text.LineSplitter;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Captured output in the form in which it came: as bytes, or already as text. */
sealed interface Content {
  /** Returns the bytes, which must not be changed. */
  byte[] bytes();

  String text();

  /**
   * Returns the text less one final LF or CR LF, without a second copy where that can be helped.
   */
  String textWithoutFinalNewline();

  /** Bytes, which are decoded on demand. */
  final class Bytes implements Content {
    private final byte[] bytes;
    private final Charset charset;

    Bytes(byte[] bytes, Charset charset) {
      this.bytes = Objects.requireNonNull(bytes, "bytes");
      this.charset = charset;
    }

    @Override
    public byte[] bytes() {
      return bytes;
    }

    @Override
    public String text() {
      return new String(bytes, charset);
    }

    @Override
    public String textWithoutFinalNewline() {
      if (!Excerpt.isAsciiCompatible(charset)) {
        String all = text();
        return all.substring(0, all.length() - LineSplitter.endLength(all));
      }
      int end = bytes.length;
      if (end > 0 && bytes[end - 1] == '\n') {
        end -= end > 1 && bytes[end - 2] == '\r' ? 2 : 1;
      }
      return new String(bytes, 0, end, charset);
    }
  }

  /** Text, which is encoded on demand. Its final line end is kept apart. */
  record Text(String textWithoutFinalNewline, String lineEnd, Charset charset) implements Content {
    static Text join(List<String> pieces, Charset charset) {
      List<String> body = new ArrayList<>(List.copyOf(pieces));
      String last = "";
      while (last.length() < "\r\n".length() && !body.isEmpty()) {
        last = body.remove(body.size() - 1).concat(last);
      }
      int end = last.length() - LineSplitter.endLength(last);
      body.add(last.substring(0, end));
      return new Text(String.join("", body), last.substring(end), charset);
    }

    @Override
    public byte[] bytes() {
      return text().getBytes(charset);
    }

    @Override
    public String text() {
      return textWithoutFinalNewline.concat(lineEnd);
    }
  }
}
