package dev.brood.bench.row;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;

/** Writes the same lines of printable ASCII every time. */
final class AsciiText {
  /** Counts the newline. Lengths vary, but each pair of lines has exactly this mean. */
  static final int MEAN_LINE_BYTES = 64;

  private AsciiText() {}

  static void write(Path file, int evenLineCount) throws IOException {
    Random random = new Random(1);
    StringBuilder source = new StringBuilder();
    random.ints(4096, ' ', '~' + 1).forEach(source::appendCodePoint);
    String characters = source.toString();
    try (Writer writer = Files.newBufferedWriter(file, US_ASCII)) {
      int bytes = 0;
      for (int line = 0; line < evenLineCount; line++) {
        bytes = line % 2 == 0 ? MEAN_LINE_BYTES + random.nextInt(48) : 2 * MEAN_LINE_BYTES - bytes;
        writer.write(characters, random.nextInt(characters.length() - bytes), bytes - 1);
        writer.write('\n');
      }
    }
  }
}
