package dev.brood.internal.plan;

import static dev.brood.internal.plan.Routes.STDIN;
import static dev.brood.internal.plan.Routes.STDOUT;

import dev.brood.internal.syntax.ShellQuoting;
import dev.brood.internal.text.Mask;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntFunction;

/**
 * A pipeline as text, with its secrets masked. Where the stages are not one straight line from
 * stdout to stdin, no line of a shell says the same, so they are listed with commas.
 */
public final class CommandLine {
  private final Pipeline pipeline;
  private final Mask mask;

  /** Describes {@code pipeline}. */
  public CommandLine(Pipeline pipeline) {
    this.pipeline = pipeline;
    this.mask = pipeline.watching().mask();
  }

  /** Returns the mask of the pipeline's secrets. */
  public Mask mask() {
    return mask;
  }

  /** Returns the words of all stages, joined by spaces. */
  public String plain() {
    return whole(this::plain);
  }

  /** Returns the words of one stage, joined by spaces. */
  public String plain(int stage) {
    return String.join(" ", words(stage));
  }

  /** Returns the line for a shell. */
  public String escaped() {
    return whole(this::escaped);
  }

  /** Returns one stage's line for a shell. */
  public String escaped(int stage) {
    return ShellQuoting.line(words(stage));
  }

  /** Returns one stage's words. */
  public List<String> words(int stage) {
    List<String> words = new ArrayList<>();
    for (String word : pipeline.stages().get(stage).argv()) {
      words.add(mask.apply(word));
    }
    return words;
  }

  private String whole(IntFunction<String> stage) {
    StringJoiner line = new StringJoiner(isStraight() ? " | " : ", ");
    for (int i = 0; i < pipeline.stages().size(); i++) {
      line.add(stage.apply(i));
    }
    return line.toString();
  }

  private boolean isStraight() {
    List<Connection> connections = pipeline.graph().connections();
    return connections.size() == pipeline.stages().size() - 1
        && connections.stream()
            .allMatch(one -> one.from() == STDOUT && one.enters(one.fromStage() + 1, STDIN));
  }
}
