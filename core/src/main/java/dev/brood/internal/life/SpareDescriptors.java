package dev.brood.internal.life;

import dev.brood.internal.engine.ProcessTable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Queue;

/**
 * A few descriptors that are held only to be given up. Finding and signalling a tree needs some,
 * and a JVM that has started children until it ran out is just the one that must stop them.
 */
final class SpareDescriptors {
  private static final int COUNT = 4;
  private static final Queue<InputStream> HELD = new ArrayDeque<>();

  private SpareDescriptors() {}

  /** Takes as many as are missing and can be had. */
  static synchronized void hold() {
    try {
      while (HELD.size() < COUNT && ProcessTable.SYSTEM.isDetailed()) {
        HELD.add(new FileInputStream("/dev/null"));
      }
    } catch (IOException noneLeft) {
      // The next call tries again.
    }
  }

  static synchronized void giveUp() {
    while (!HELD.isEmpty()) {
      try {
        HELD.remove().close();
      } catch (IOException closedAllTheSame) {
        // Linux frees the number whatever close reports.
      }
    }
  }
}
