package dev.brood.internal.engine.linux;

import dev.brood.internal.engine.Engine;
import dev.brood.internal.engine.EngineUnavailable;

/** The way to the linux engine. On Java 22 and later the jar has another class of this name. */
public final class LinuxSupport {
  private LinuxSupport() {}

  /** Returns the linux engine, or says why there is none. */
  public static Engine open() throws EngineUnavailable {
    int java = Runtime.version().feature();
    throw new EngineUnavailable(
        java < 22
            ? "it needs Java 22 or later, and this is Java " + java
            : "Brood was not loaded from a jar whose manifest says Multi-Release: true");
  }
}
