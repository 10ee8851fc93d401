package dev.brood.result;

import dev.brood.internal.text.Mask;
import dev.brood.io.Port;
import java.util.List;
import java.util.stream.Collectors;

/** Builds the message of a {@link CommandException}. */
final class FailureMessage {
  private FailureMessage() {}

  /** The summary, the other stages that failed, and excerpts of the output. */
  static String full(Result result) {
    String summary = result.toString();
    StringBuilder message = new StringBuilder(summary);
    List<Result> stages = result.stages();
    if (stages.stream().filter(FailureMessage::failedByItself).count() > 1) {
      for (int i = 0; i < stages.size(); i++) {
        if (failedByItself(stages.get(i))) {
          message.append("\nStage ").append(i + 1).append(": ").append(stages.get(i));
        }
      }
    }
    int withoutOutput = message.length();
    appendExcerpt(message, result, Port.STDERR);
    appendExcerpt(message, result, Port.STDOUT);
    if (message.length() == withoutOutput) {
      appendExcerpt(message, result, Port.ALL);
    }
    return message.toString();
  }

  /** The summary of a result that was given none. */
  static String plainSummary(Result result) {
    String how = result.failed() ? "ended as " + result.outcome() : "succeeded";
    return "Command " + how + ": " + result.escapedCommand();
  }

  private static boolean failedByItself(Result stage) {
    return stage.outcome() == Outcome.BAD_EXIT_CODE || stage.outcome() == Outcome.SIGNALED;
  }

  // Indented, so that no line of a child's can pass for a line of the log around it.
  private static void appendExcerpt(StringBuilder message, Result result, Port port) {
    // Half a secret is looked for only at the ends of an excerpt, so a cut must not lie inside one.
    boolean apart = port.equals(Port.STDERR) && result.output(port).truncated();
    Mask mask = result.mask();
    String excerpt =
        (apart ? result.stages() : List.of(result))
            .stream()
                .map(part -> part.output(port).excerpt(mask))
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining("\n"));
    if (!excerpt.isBlank()) {
      message.append('\n').append(port).append(":\n  ").append(excerpt.replace("\n", "\n  "));
    }
  }
}
