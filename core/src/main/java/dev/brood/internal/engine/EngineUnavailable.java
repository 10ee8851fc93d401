package dev.brood.internal.engine;

/** An engine cannot work here. The message completes "The engine is unavailable: ...". */
public final class EngineUnavailable extends Exception {
  private static final long serialVersionUID = 1;

  /** Says why. */
  public EngineUnavailable(String reason) {
    super(reason);
  }
}
