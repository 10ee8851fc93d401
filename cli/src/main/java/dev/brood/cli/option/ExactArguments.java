package dev.brood.cli.option;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Undoes what the JVM does to its arguments. It decodes them in the locale's charset and puts
 * U+FFFD for what does not fit, which under {@code LC_ALL=C} is every byte outside ASCII. Linux
 * keeps the original bytes.
 */
public final class ExactArguments {
  private static final char REPLACEMENT = '\uFFFD';
  private static final Charset LOCALE_CHARSET = localeCharset();

  private ExactArguments() {}

  /** Returns the charset in which the library turns an argument back into bytes. */
  public static Charset charset() {
    return LOCALE_CHARSET.equals(US_ASCII) ? UTF_8 : LOCALE_CHARSET;
  }

  /**
   * Returns text that {@link #charset()} encodes to the very bytes that the JVM was given.
   *
   * @throws IllegalArgumentException if there is no such text, or the bytes cannot be learned
   */
  public static String[] recover(String[] args) {
    String[] exact = args.clone();
    List<byte[]> commandLine = null;
    for (int i = 0; i < args.length; i++) {
      if (args[i].indexOf(REPLACEMENT) < 0) {
        continue;
      }
      if (commandLine == null) {
        commandLine = readCommandLine();
      }
      // Counted from the end, because the JVM's own options come first.
      int index = commandLine.size() - args.length + i;
      if (index < 0 || !new String(commandLine.get(index), LOCALE_CHARSET).equals(args[i])) {
        throw refusal(i, LOCALE_CHARSET);
      }
      exact[i] = new String(commandLine.get(index), charset());
      if (!Arrays.equals(exact[i].getBytes(charset()), commandLine.get(index))) {
        throw refusal(i, charset());
      }
    }
    return exact;
  }

  /** Returns the words that this process was started with, or none if the system does not tell. */
  private static List<byte[]> readCommandLine() {
    try {
      String[] words = Files.readString(Path.of("/proc/self/cmdline"), ISO_8859_1).split("\0", -1);
      return Stream.of(words).limit(words.length - 1).map(w -> w.getBytes(ISO_8859_1)).toList();
    } catch (IOException noProcFileSystem) {
      return List.of();
    }
  }

  private static IllegalArgumentException refusal(int index, Charset charset) {
    return new IllegalArgumentException(
        "Argument %d is not valid %s, so it cannot be passed on unchanged; "
                .formatted(index + 1, charset)
            + "set LC_ALL to a locale that has its encoding");
  }

  private static Charset localeCharset() {
    try {
      return Charset.forName(System.getProperty("sun.jnu.encoding", UTF_8.name()));
    } catch (IllegalArgumentException unsupported) {
      return UTF_8;
    }
  }
}
