package dev.brood.internal.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Finds the unquoted {@code {}} in a shell script. It follows quotes, backslashes, comments,
 * command substitutions and here-documents, and leaves the rest of the grammar to the shell.
 */
final class ShellScanner {
  private static final String BEFORE_A_WORD = " \t\n;&|<>()";

  private final String script;
  private final List<Integer> placeholders = new ArrayList<>();

  /** The characters that will close the constructs that are open, innermost first. */
  private final Deque<Character> open = new ArrayDeque<>();

  private final Deque<String> hereDocumentEnds = new ArrayDeque<>();
  private int position;

  private ShellScanner(String script) {
    this.script = script;
  }

  /** Returns the index of each placeholder. */
  static List<Integer> placeholders(String script) {
    ShellScanner scanner = new ShellScanner(script);
    while (scanner.position < script.length()) {
      scanner.step();
    }
    return scanner.placeholders;
  }

  private void step() {
    char next = script.charAt(position++);
    char closer = open.isEmpty() ? '\0' : open.peek();
    if (next == '\\') {
      position++;
    } else if (next == closer) {
      open.poll();
    } else if (next == '`') {
      open.push('`');
    } else if (next == '$' && skip("(")) {
      open.push(')');
    } else if (closer != '"') {
      stepUnquoted(next);
    }
  }

  private void stepUnquoted(char next) {
    if (next == '"') {
      open.push('"');
    } else if (next == '(') {
      open.push(')');
    } else if (next == '\'') {
      position = indexOrEnd('\'') + 1;
    } else if (next == '#' && beginsWord(position - 1)) {
      position = indexOrEnd('\n');
    } else if (next == '{' && skip("}")) {
      placeholders.add(position - "{}".length());
    } else if (next == '<' && !skip("<<") && skip("<")) {
      noteHereDocument();
    } else if (next == '\n') {
      skipHereDocuments();
    }
  }

  private void noteHereDocument() {
    while (position < script.length() && "- \t".indexOf(script.charAt(position)) >= 0) {
      position++;
    }
    int end = position;
    while (end < script.length() && BEFORE_A_WORD.indexOf(script.charAt(end)) < 0) {
      end++;
    }
    String word = script.substring(position, end).replaceAll("['\"\\\\]", "");
    // In arithmetic, << is a shift: then no later line is that word alone.
    if (script.substring(end).lines().skip(1).anyMatch(line -> line.strip().equals(word))) {
      hereDocumentEnds.add(word);
      position = end;
    }
  }

  private void skipHereDocuments() {
    while (!hereDocumentEnds.isEmpty() && position < script.length()) {
      int end = indexOrEnd('\n');
      if (script.substring(position, end).strip().equals(hereDocumentEnds.peek())) {
        hereDocumentEnds.poll();
      }
      position = end + 1;
    }
  }

  private boolean beginsWord(int index) {
    return index == 0 || BEFORE_A_WORD.indexOf(script.charAt(index - 1)) >= 0;
  }

  private int indexOrEnd(char wanted) {
    int index = script.indexOf(wanted, position);
    return index < 0 ? script.length() : index;
  }

  private boolean skip(String expected) {
    boolean found = script.startsWith(expected, position);
    if (found) {
      position += expected.length();
    }
    return found;
  }
}
