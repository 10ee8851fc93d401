package dev.brood.bench.score;

/** How Brood did against a target, and the figure that decided it. */
public record Verdict(Status status, String figure) {
  static final Verdict NOT_MEASURED = new Verdict(Status.NOT_MEASURED, "");

  /** A target is not measured when a contender that it needs was left out or failed. */
  public enum Status {
    MET,
    MISSED,
    NOT_MEASURED
  }

  static Verdict of(boolean met, String figure) {
    return new Verdict(met ? Status.MET : Status.MISSED, figure);
  }
}
