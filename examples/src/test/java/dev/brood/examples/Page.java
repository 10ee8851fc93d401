package dev.brood.examples;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One Markdown file, split into its Java examples and its prose.
 *
 * @param prose one entry for each line of the file, which is empty inside a fenced block
 */
record Page(Path file, List<Example> examples, List<String> prose) {
  private static final Path CHECKOUT = Path.of(System.getProperty("brood.checkout")).normalize();
  private static final Pattern FENCE = Pattern.compile("\\s*(`{3,})\\s*([^`\\s]*)[^`]*");

  /** Returns the README and the pages under docs/, relative to the checkout. */
  static List<Path> ofTheManual() throws IOException {
    try (Stream<Path> docs = Files.list(CHECKOUT.resolve("docs"))) {
      Stream<Path> guides = docs.filter(Page::isMarkdown).map(CHECKOUT::relativize).sorted();
      return Stream.concat(Stream.of(Path.of("README.md")), guides).toList();
    }
  }

  static boolean isMarkdown(Path file) {
    return file.toString().endsWith(".md");
  }

  static Page read(Path name) throws IOException {
    Path file = CHECKOUT.resolve(name);
    List<String> lines = Files.readAllLines(file);
    List<Example> examples = new ArrayList<>();
    List<String> prose = new ArrayList<>(lines);
    for (int i = 0; i < lines.size(); i++) {
      Matcher fence = FENCE.matcher(lines.get(i));
      if (fence.matches()) {
        int end = closing(fence.group(1), lines, i, file);
        if (fence.group(2).equals("java")) {
          examples.add(new Example(file, i + 1, lines.subList(i + 1, end)));
        }
        prose.subList(i, end + 1).replaceAll(line -> "");
        i = end;
      }
    }
    return new Page(file, examples, prose);
  }

  private static int closing(String fence, List<String> lines, int opening, Path file) {
    for (int i = opening + 1; i < lines.size(); i++) {
      if (lines.get(i).strip().equals(fence)) {
        return i;
      }
    }
    throw new AssertionError(file + ":" + (opening + 1) + ": this block is never closed");
  }
}
