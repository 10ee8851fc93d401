package dev.brood.internal.stream;

import dev.brood.internal.endpoint.Tunneled;
import dev.brood.internal.plan.Routes;
import dev.brood.internal.text.LineSplitter;
import dev.brood.internal.text.Mask;
import dev.brood.result.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * Something went wrong with one of a stage's streams, and the run must stop.
 *
 * @param phrase completes "Command ..."; it is not yet masked or made printable
 * @param atEnd whether it came only when the output had ended
 */
public record StreamFailure(
    int stage, Outcome outcome, String phrase, @Nullable Throwable cause, boolean atEnd) {
  /** {@code what}, such as "the callback for stdout", threw. */
  public static StreamFailure of(int stage, int descriptor, String what, Throwable thrown) {
    Throwable cause = unwrap(thrown);
    if (cause instanceof LineSplitter.LineTooLong tooLong) {
      String phrase =
          "had a line of more than "
              + tooLong.limit()
              + " characters on "
              + Routes.portOf(descriptor);
      return new StreamFailure(stage, Outcome.OUTPUT_LIMIT, phrase, null, false);
    }
    String phrase = "was stopped because " + what + " failed (" + cause + ")";
    return new StreamFailure(stage, Outcome.IO_FAILED, phrase, cause, false);
  }

  /** Returns this as one that came only when the output had ended. */
  public StreamFailure atEnd(boolean ended) {
    return new StreamFailure(stage, outcome, phrase, cause, ended && cause != null);
  }

  /**
   * Returns this as another run must tell it: blamed on its stage, and without this run's secrets.
   */
  public StreamFailure forOtherRun(int otherStage, Mask mask) {
    return new StreamFailure(otherStage, outcome, mask.apply(phrase), cause, atEnd);
  }

  static StreamFailure tooLarge(int stage, int descriptor, int limit) {
    String phrase = "wrote more than " + limit + " bytes to " + Routes.portOf(descriptor);
    return new StreamFailure(stage, Outcome.OUTPUT_LIMIT, phrase, null, false);
  }

  /** Returns the exception that was wrapped to get through a {@code Consumer}. */
  static Throwable unwrap(Throwable thrown) {
    return thrown instanceof Tunneled tunneled ? tunneled.failure() : thrown;
  }
}
