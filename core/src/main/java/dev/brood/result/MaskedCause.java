package dev.brood.result;

import dev.brood.internal.text.Mask;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.jspecify.annotations.Nullable;

/** Stands in, as the cause of a {@link CommandException}, for an exception that shows a secret. */
final class MaskedCause extends Exception {
  private static final long serialVersionUID = 1;
  private static final int DEEPEST = 16;

  private MaskedCause(Throwable original, Mask mask, int depth) {
    super(
        mask.apply(original.toString()),
        original.getCause() == null || depth == DEEPEST
            ? null
            : new MaskedCause(original.getCause(), mask, depth + 1));
    setStackTrace(original.getStackTrace());
  }

  /** Returns the result's cause, or a stand-in if printing that would show a secret. */
  static @Nullable Throwable of(Result result) {
    Throwable cause = result.cause().orElse(null);
    if (cause == null || result.secrets().isEmpty()) {
      return cause;
    }
    StringWriter trace = new StringWriter();
    cause.printStackTrace(new PrintWriter(trace));
    Mask mask = result.mask();
    return mask.apply(trace.toString()).contentEquals(trace.getBuffer())
        ? cause
        : new MaskedCause(cause, mask, 0);
  }
}
