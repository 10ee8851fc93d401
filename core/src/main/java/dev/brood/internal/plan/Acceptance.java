package dev.brood.internal.plan;

import java.util.HashSet;
import java.util.Set;

/**
 * What counts as success, and what a failure does.
 *
 * @param checked whether a failure is thrown
 */
public record Acceptance(Set<Integer> exitCodes, boolean checked) {
  static final Acceptance DEFAULT = new Acceptance(Set.of(0), true);

  /** Returns this with failures returned instead of thrown. */
  public Acceptance unchecked() {
    return new Acceptance(exitCodes, false);
  }

  Acceptance withExitCodes(int[] codes, boolean alsoZero) {
    if (codes.length == 0) {
      throw new IllegalArgumentException("okExitCodes needs at least one code");
    }
    Set<Integer> accepted = new HashSet<>(alsoZero ? Set.of(0) : Set.of());
    for (int code : codes) {
      accepted.add(code);
    }
    return new Acceptance(Set.copyOf(accepted), checked);
  }
}
