package dev.brood.internal.stream;

import dev.brood.internal.plan.Routes;
import dev.brood.internal.text.Printable;
import dev.brood.result.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * Something went wrong with one of a stage's streams, and the run must stop.
 *
 * @param phrase completes "Command ..."
 */
public record StreamFailure(int stage, Outcome outcome, String phrase, @Nullable Throwable cause) {
  static StreamFailure tooLarge(int stage, int descriptor, int limit) {
    String phrase = "wrote more than " + limit + " bytes to " + Routes.nameOf(descriptor);
    return new StreamFailure(stage, Outcome.OUTPUT_LIMIT, phrase, null);
  }

  /** A line was longer than {@code limit}. */
  public static StreamFailure lineTooLong(int stage, int descriptor, int limit) {
    String phrase =
        "wrote a line of more than " + limit + " characters to " + Routes.nameOf(descriptor);
    return new StreamFailure(stage, Outcome.OUTPUT_LIMIT, phrase, null);
  }

  /** {@code what}, such as "the callback for stdout", threw. */
  static StreamFailure broken(int stage, String what, Throwable cause) {
    String reason = Printable.line(Printable.shortened(cause.toString(), 500));
    return new StreamFailure(
        stage,
        Outcome.IO_FAILED,
        "was stopped because " + what + " failed (" + reason + ")",
        cause);
  }
}
