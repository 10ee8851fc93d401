package dev.brood.internal.text;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;

/** Decodes chunks that may break inside a character. Invalid bytes become U+FFFD. */
public final class TextDecoder {
  /** Room for what a decoder holds back between chunks, or adds at the end. */
  private static final int SLACK = 16;

  private final CharsetDecoder decoder;
  private ByteBuffer undecoded = ByteBuffer.allocate(0);
  private CharBuffer decoded = CharBuffer.allocate(0);

  /** Begins one stream of text. */
  public TextDecoder(Charset charset) {
    this.decoder =
        charset
            .newDecoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .onUnmappableCharacter(CodingErrorAction.REPLACE);
  }

  /** Returns the characters that {@code chunk} completes. */
  public String decode(byte[] chunk) {
    ByteBuffer input = ByteBuffer.wrap(chunk);
    if (undecoded.hasRemaining()) {
      input =
          ByteBuffer.allocate(undecoded.remaining() + chunk.length)
              .put(undecoded)
              .put(input)
              .flip();
    }
    String text = decode(input, false);
    undecoded = ByteBuffer.allocate(input.remaining()).put(input).flip();
    return text;
  }

  /** Returns what is left at the end of the stream. */
  public String end() {
    return decode(undecoded, true);
  }

  private String decode(ByteBuffer input, boolean last) {
    int room = (int) (input.remaining() * (double) decoder.maxCharsPerByte()) + SLACK;
    decoded = decoded.capacity() < room ? CharBuffer.allocate(room) : decoded.clear();
    decoder.decode(input, decoded, last);
    if (last) {
      decoder.flush(decoded);
    }
    return decoded.flip().toString();
  }
}
