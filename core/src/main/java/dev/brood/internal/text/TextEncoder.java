package dev.brood.internal.text;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;

/** Encodes pieces of one text, so that a byte-order mark or a shift state is written only once. */
public final class TextEncoder {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final Writer writer;

  /** {@code onError} says what becomes of a character that the charset lacks. */
  public TextEncoder(Charset charset, CodingErrorAction onError) {
    writer =
        new OutputStreamWriter(
            bytes, charset.newEncoder().onMalformedInput(onError).onUnmappableCharacter(onError));
  }

  /** Returns the bytes that {@code text} completes. */
  public byte[] encode(String text) throws IOException {
    writer.write(text);
    writer.flush();
    return take();
  }

  /** Returns what is left at the end of the text. */
  public byte[] end() throws IOException {
    writer.close();
    return take();
  }

  private byte[] take() {
    byte[] taken = bytes.toByteArray();
    bytes.reset();
    return taken;
  }
}
