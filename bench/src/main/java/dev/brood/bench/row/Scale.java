package dev.brood.bench.row;

/** How much work the rows do. */
public enum Scale {
  /** The sizes that the targets are set for. */
  FULL,
  /** Enough to see that everything works, and too little to measure. */
  QUICK;

  int pick(int full, int quick) {
    return this == FULL ? full : quick;
  }
}
