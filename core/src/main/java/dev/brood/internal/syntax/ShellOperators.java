package dev.brood.internal.syntax;

/** Knows the words that people type out of habit from a shell, and what to use instead. */
final class ShellOperators {
  private ShellOperators() {}

  /** Throws if {@code word} is a shell's operator, which a program would take as an argument. */
  static void refuse(String word) {
    String instead =
        switch (word) {
          case ">", "1>" -> "stdout(Output.file(path))";
          case ">>", "1>>" -> "stdout(Output.append(path))";
          case "2>" -> "stderr(Output.file(path))";
          case "2>>" -> "stderr(Output.append(path))";
          case "&>" -> "mergeStderr().stdout(Output.file(path))";
          case ">/dev/null", "1>/dev/null" -> "stdout(Output.discard())";
          case "2>/dev/null" -> "stderr(Output.discard())";
          case "<" -> "stdin(Input.file(path))";
          case "<<<" -> "input(text)";
          case "2>&1" -> "mergeStderr()";
          case ">&2", "1>&2" -> "stdout(Output.to(System.err))";
          case "&&" -> "one run() after the other, since a failure throws";
          case "||" -> "unchecked() and Result.failed()";
          default -> "";
        };
    if (!instead.isEmpty()) {
      throw new IllegalArgumentException(
          "No shell reads this line, so \""
              + word
              + "\" is refused. Use "
              + instead
              + ", or Command.shell, or quote it to pass it as an argument");
    }
  }
}
