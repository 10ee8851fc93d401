package dev.brood.internal.text;

import java.io.IOException;
import java.util.function.Consumer;

/** Splits text at LF and CR LF. The lines do not depend on where the pieces break. */
public final class LineSplitter {
  /** A line is longer than the limit. */
  public static final class LineTooLong extends IOException {
    private static final long serialVersionUID = 1;

    private final int limit;

    LineTooLong(int limit) {
      super("A line has more than " + limit + " characters");
      this.limit = limit;
    }

    /** Returns the most characters that were allowed. */
    public int limit() {
      return limit;
    }
  }

  private final int limit;
  private final boolean keepEnds;
  private final Consumer<String> lines;
  private final StringBuilder unfinished = new StringBuilder();

  /** A line may have {@code limit} characters, not counting its end. */
  public LineSplitter(int limit, boolean keepEnds, Consumer<String> lines) {
    this.limit = limit;
    this.keepEnds = keepEnds;
    this.lines = lines;
  }

  /** Returns the length of the LF or CR LF that {@code text} ends in, or 0. */
  public static int endLength(String text) {
    return text.endsWith("\r\n") ? 2 : text.endsWith("\n") ? 1 : 0;
  }

  /** Passes on the lines that {@code text} completes. */
  public void feed(String text) throws LineTooLong {
    int start = 0;
    for (int lineFeed; (lineFeed = text.indexOf('\n', start)) >= 0; start = lineFeed + 1) {
      if (unfinished.isEmpty()) {
        emit(text, start, lineFeed);
      } else {
        String line = unfinished.append(text, start, lineFeed + 1).toString();
        unfinished.setLength(0);
        emit(line, 0, line.length() - 1);
      }
    }
    unfinished.append(text, start, text.length());
    int length = unfinished.length();
    requireWithinLimit(length > 0 && unfinished.charAt(length - 1) == '\r' ? length - 1 : length);
  }

  /** Returns how many characters wait for their line's end. */
  public int pending() {
    return unfinished.length();
  }

  /** Passes on what waits for a line end, as a line. */
  public void flush() throws LineTooLong {
    if (!unfinished.isEmpty()) {
      requireWithinLimit(unfinished.length());
      String line = unfinished.toString();
      unfinished.setLength(0);
      lines.accept(line);
    }
  }

  private void emit(String text, int start, int lineFeed) throws LineTooLong {
    int end = lineFeed > start && text.charAt(lineFeed - 1) == '\r' ? lineFeed - 1 : lineFeed;
    requireWithinLimit(end - start);
    lines.accept(text.substring(start, keepEnds ? lineFeed + 1 : end));
  }

  private void requireWithinLimit(int length) throws LineTooLong {
    if (length > limit) {
      throw new LineTooLong(limit);
    }
  }
}
