package dev.brood.internal.syntax;

import dev.brood.internal.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Builds the call of a shell. A value becomes a positional parameter and its placeholder a quoted
 * reference to it, so no value is ever part of the text that the shell parses.
 */
public final class ShellScript {
  private static final Set<String> OTHER_FAMILIES =
      Set.of("cmd", "csh", "elvish", "fish", "nu", "powershell", "pwsh", "tcsh", "xonsh");
  private static final String ENDS_A_WORD = " \t\n;&|<>()`";

  /**
   * In a function, or after these words, $1 may be another value, so the script copies it first.
   */
  private static final Pattern MOVES_PARAMETERS =
      Pattern.compile("\\(\\s*\\)|\\b(function|set|shift|eval|source)\\b|(^|[\\s;&|])\\.\\s");

  private static final String COPY = "brood_";

  private ShellScript() {}

  /** Returns the words {@code shell -c script name parameter...}. */
  public static List<String> argv(String shell, String script, @Nullable Object[] given) {
    Values.requirePresent(given);
    String name = nameOf(shell);
    List<Integer> placeholders = ShellScanner.placeholders(script);
    @Nullable Object[] values = Values.asMeant(given, placeholders::size);
    if (!placeholders.isEmpty()) {
      Values.requireCount(script, placeholders.size(), values.length);
    } else if (values.length > 0 && script.indexOf('$') < 0 && script.contains("{}")) {
      Values.requireCount(script, 0, values.length);
    }

    String prefix = !placeholders.isEmpty() && MOVES_PARAMETERS.matcher(script).find() ? COPY : "";
    List<String> parameters = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    int copied = 0;
    for (int i = 0; i < values.length; i++) {
      List<String> arguments = Values.arguments(values, i);
      if (!placeholders.isEmpty()) {
        int at = placeholders.get(i);
        if (Values.isPlural(values[i])) {
          requireWholeWord(script, at, i);
        }
        text.append(script, copied, at);
        appendReferences(text, prefix, parameters.size() + 1, arguments.size());
        copied = at + "{}".length();
      }
      parameters.addAll(arguments);
    }
    text.append(script, copied, script.length());
    if (script.startsWith("-") || script.startsWith("+")) {
      text.insert(0, ' '); // Or the shell would take the script for an option.
    }

    for (int number = parameters.size(); number > 0 && !prefix.isEmpty(); number--) {
      text.insert(0, prefix + number + "=${" + number + "}; ");
    }

    List<String> argv = new ArrayList<>(List.of(shell, "-c", text.toString()));
    if (!parameters.isEmpty()) {
      argv.add(name);
      argv.addAll(parameters);
    }
    return argv;
  }

  private static String nameOf(String shell) {
    String name = shell.substring(Math.max(shell.lastIndexOf('/'), shell.lastIndexOf('\\')) + 1);
    if (OTHER_FAMILIES.contains(name.toLowerCase(Locale.ROOT).replace(".exe", ""))) {
      throw new IllegalArgumentException(
          name + " does not take parameters as a POSIX shell does; call it with Command.of");
    }
    return name;
  }

  private static void appendReferences(StringBuilder text, String prefix, int first, int count) {
    for (int i = 0; i < count; i++) {
      text.append(i == 0 ? "\"${" : " \"${").append(prefix).append(first + i).append("}\"");
    }
  }

  private static void requireWholeWord(String script, int at, int index) {
    int after = at + "{}".length();
    if ((at > 0 && ENDS_A_WORD.indexOf(script.charAt(at - 1)) < 0)
        || (after < script.length() && ENDS_A_WORD.indexOf(script.charAt(after)) < 0)) {
      throw new IllegalArgumentException(
          "Value "
              + (index + 1)
              + " is a collection, array or Optional, so in a shell script its {} must be a word"
              + " of its own: "
              + Printable.quoted(script));
    }
  }
}
