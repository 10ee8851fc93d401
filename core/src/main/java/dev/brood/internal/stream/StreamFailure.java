package dev.brood.internal.stream;

import dev.brood.internal.endpoint.Tunneled;
import dev.brood.internal.plan.Routes;
import dev.brood.internal.text.LineSplitter;
import dev.brood.result.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * Something went wrong with one of a stage's streams, and the run must stop.
 *
 * @param phrase completes "Command ..."; it is not yet masked or made printable
 */
public record StreamFailure(int stage, Outcome outcome, String phrase, @Nullable Throwable cause) {
  /** {@code what}, such as "the callback for stdout", threw. */
  public static StreamFailure of(int stage, int descriptor, String what, Throwable thrown) {
    Throwable cause = unwrap(thrown);
    if (cause instanceof LineSplitter.LineTooLong tooLong) {
      String phrase =
          "had a line of more than "
              + tooLong.limit()
              + " characters on "
              + Routes.portOf(descriptor);
      return new StreamFailure(stage, Outcome.OUTPUT_LIMIT, phrase, null);
    }
    String phrase = "was stopped because " + what + " failed (" + cause + ")";
    return new StreamFailure(stage, Outcome.IO_FAILED, phrase, cause);
  }

  /** Returns this blamed on another stage. */
  public StreamFailure at(int otherStage) {
    return new StreamFailure(otherStage, outcome, phrase, cause);
  }

  static StreamFailure tooLarge(int stage, int descriptor, int limit) {
    String phrase = "wrote more than " + limit + " bytes to " + Routes.portOf(descriptor);
    return new StreamFailure(stage, Outcome.OUTPUT_LIMIT, phrase, null);
  }

  /** Returns the exception that was wrapped to get through a {@code Consumer}. */
  static Throwable unwrap(Throwable thrown) {
    return thrown instanceof Tunneled tunneled ? tunneled.failure() : thrown;
  }
}
