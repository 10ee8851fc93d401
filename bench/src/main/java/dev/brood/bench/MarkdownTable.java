package dev.brood.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A table that is padded, so that it also reads well in a terminal. */
final class MarkdownTable {
  private final List<List<String>> lines = new ArrayList<>();

  MarkdownTable(List<String> headings) {
    lines.add(headings);
    lines.add(Collections.nCopies(headings.size(), "---"));
  }

  void add(List<String> cells) {
    lines.add(cells);
  }

  String render() {
    StringBuilder text = new StringBuilder();
    for (List<String> cells : lines) {
      for (int column = 0; column < cells.size(); column++) {
        String cell = cells.get(column);
        text.append("| ").append(cell).append(" ".repeat(width(column) - cell.length() + 1));
      }
      text.append("|\n");
    }
    return text.toString();
  }

  private int width(int column) {
    return lines.stream().mapToInt(cells -> cells.get(column).length()).max().orElseThrow();
  }
}
