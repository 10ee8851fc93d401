package dev.brood.internal.endpoint;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Lets the rest of the module see what a public {@code Input} or {@code Output} stands for, without
 * a public accessor. Each of those classes installs its opener as it is initialized, and so before
 * it has any instance.
 */
public abstract class Opener<T> {
  private static volatile @Nullable Opener<Source> inputs;
  private static volatile @Nullable Opener<Target> outputs;

  /** Returns what {@code wrapper} stands for. */
  protected abstract T open(Object wrapper);

  /** Called by {@code Input}. */
  public static void installForInputs(Opener<Source> opener) {
    inputs = opener;
  }

  /** Called by {@code Output}. */
  public static void installForOutputs(Opener<Target> opener) {
    outputs = opener;
  }

  /** Returns what an {@code Input} stands for. */
  public static Source sourceOf(Object input) {
    Objects.requireNonNull(input, "source");
    return Objects.requireNonNull(inputs).open(input);
  }

  /** Returns what an {@code Output} stands for. */
  public static Target targetOf(Object output) {
    Objects.requireNonNull(output, "target");
    return Objects.requireNonNull(outputs).open(output);
  }
}
