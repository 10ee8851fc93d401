package dev.brood.internal.text;

/** Makes text from outside safe to show in a terminal or a log. */
public final class Printable {
  private Printable() {}

  /** Returns {@code text} as one line, with each control character spelled out as an escape. */
  public static String line(String text) {
    return escape(text, false);
  }

  /** As {@link #line}, but line breaks and tabs stay. */
  public static String block(String text) {
    return escape(text.replace("\r\n", "\n"), true);
  }

  /**
   * Returns {@code text} as one line in double quotes. It is whole, so that it can still be masked.
   */
  public static String quoted(String text) {
    return '"' + line(text) + '"';
  }

  /** Returns at most {@code limit} characters of {@code text}, and a note of what was cut. */
  public static String shortened(String text, int limit) {
    if (text.length() <= limit) {
      return text;
    }
    int end = Character.isLowSurrogate(text.charAt(limit)) ? limit - 1 : limit;
    return text.substring(0, end) + "... (" + (text.length() - end) + " more characters)";
  }

  /** Returns whether a character can move the cursor, reorder text or otherwise hide. */
  public static boolean isControl(int codePoint) {
    return switch (Character.getType(codePoint)) {
      case Character.CONTROL,
          Character.FORMAT,
          Character.LINE_SEPARATOR,
          Character.PARAGRAPH_SEPARATOR,
          Character.SURROGATE ->
          true;
      default -> false;
    };
  }

  private static String escape(String text, boolean keepLayout) {
    StringBuilder escaped = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); ) {
      int codePoint = text.codePointAt(i);
      i += Character.charCount(codePoint);
      if (!isControl(codePoint) || (keepLayout && (codePoint == '\n' || codePoint == '\t'))) {
        escaped.appendCodePoint(codePoint);
      } else {
        escaped.append(spell(codePoint));
      }
    }
    return escaped.toString();
  }

  private static String spell(int codePoint) {
    return switch (codePoint) {
      case '\n' -> "\\n";
      case '\r' -> "\\r";
      case '\t' -> "\\t";
      default -> String.format("\\u%04x", codePoint);
    };
  }
}
