package dev.brood.internal.stream;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import org.jspecify.annotations.Nullable;

/**
 * Decodes bytes and splits them at LF and CR LF. The lines do not depend on where the chunks break.
 * Take every line with {@link #next} before feeding more. Not thread-safe.
 */
public final class LineSplitter {
  /** A line is longer than the limit. */
  public static final class LineTooLong extends IOException {
    private static final long serialVersionUID = 1;

    LineTooLong(int limit) {
      super("A line has more than " + limit + " characters");
    }
  }

  /** Room for what a decoder holds back between chunks, or adds at the end. */
  private static final int SLACK = 16;

  private final CharsetDecoder decoder;
  private final int limit;
  private final StringBuilder unfinished = new StringBuilder();
  private ByteBuffer undecoded = ByteBuffer.allocate(0);
  private CharBuffer decoded = CharBuffer.allocate(0);
  private String text = "";
  private int position;
  private boolean ended;

  /** A line may have {@code limit} characters, not counting its end. */
  public LineSplitter(Charset charset, int limit) {
    this.decoder =
        charset
            .newDecoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .onUnmappableCharacter(CodingErrorAction.REPLACE);
    this.limit = limit;
  }

  /** Takes the next bytes. The array is free again when this returns. */
  public void feed(byte[] bytes, int length) {
    ByteBuffer input = ByteBuffer.wrap(bytes, 0, length);
    if (undecoded.hasRemaining()) {
      input = ByteBuffer.allocate(undecoded.remaining() + length).put(undecoded).put(input).flip();
    }
    decode(input);
    undecoded = ByteBuffer.allocate(input.remaining()).put(input).flip();
  }

  /** Notes that no more bytes come, so that a last line needs no line end. */
  public void end() {
    ended = true;
    decode(undecoded);
  }

  /** Returns the next line, or null if the bytes so far hold no more. */
  public @Nullable String next() throws LineTooLong {
    int lineFeed = text.indexOf('\n', position);
    if (lineFeed < 0) {
      return rest();
    }
    int start = position;
    position = lineFeed + 1;
    if (unfinished.isEmpty()) {
      boolean crLf = lineFeed > start && text.charAt(lineFeed - 1) == '\r';
      return checked(text.substring(start, crLf ? lineFeed - 1 : lineFeed));
    }
    unfinished.append(text, start, lineFeed);
    unfinished.setLength(lengthWithoutCr());
    return takeUnfinished();
  }

  private @Nullable String rest() throws LineTooLong {
    unfinished.append(text, position, text.length());
    text = "";
    position = 0;
    if (lengthWithoutCr() > limit) {
      throw new LineTooLong(limit);
    }
    return ended && !unfinished.isEmpty() ? takeUnfinished() : null;
  }

  private int lengthWithoutCr() {
    int length = unfinished.length();
    return length > 0 && unfinished.charAt(length - 1) == '\r' ? length - 1 : length;
  }

  private String takeUnfinished() throws LineTooLong {
    String line = unfinished.toString();
    unfinished.setLength(0);
    return checked(line);
  }

  private String checked(String line) throws LineTooLong {
    if (line.length() > limit) {
      throw new LineTooLong(limit);
    }
    return line;
  }

  private void decode(ByteBuffer input) {
    int room = (int) (input.remaining() * decoder.maxCharsPerByte()) + SLACK;
    decoded = decoded.capacity() < room ? CharBuffer.allocate(room) : decoded.clear();
    decoder.decode(input, decoded, ended);
    if (ended) {
      decoder.flush(decoded);
    }
    text = decoded.flip().toString();
    position = 0;
  }
}
