package dev.brood.internal.life;

import dev.brood.internal.engine.Engine;
import dev.brood.internal.engine.EngineUnavailable;
import dev.brood.internal.engine.linux.LinuxSupport;
import dev.brood.internal.engine.portable.PortableEngine;
import dev.brood.internal.text.Printable;
import dev.brood.os.Capability;
import dev.brood.os.Signal;
import org.jspecify.annotations.Nullable;

/** The engine of this JVM, and why it was chosen. */
public record EngineChoice(Engine engine, String reason) {
  private static final String PROPERTY = "brood.engine";

  private static volatile @Nullable EngineChoice chosen;

  /** Returns the choice, which is made on the first call that succeeds. */
  public static EngineChoice get() {
    EngineChoice choice = chosen;
    return choice != null ? choice : chooseOnce();
  }

  /** Throws unless the engine can send {@code signal}. */
  void requireSignal(Signal signal) {
    if (!signal.equals(Signal.TERM)
        && !signal.equals(Signal.KILL)
        && !engine.capabilities().contains(Capability.ANY_SIGNAL)) {
      throw new UnsupportedOperationException(
          "Sending " + signal + " needs " + Capability.ANY_SIGNAL.requirement());
    }
  }

  private static synchronized EngineChoice chooseOnce() {
    EngineChoice choice = chosen;
    if (choice == null) {
      choice = choose(System.getProperty(PROPERTY, ""));
      chosen = choice;
    }
    return choice;
  }

  private static EngineChoice choose(String wanted) {
    String forced = "the system property " + PROPERTY + " asks for it";
    if (wanted.equals("portable")) {
      return new EngineChoice(new PortableEngine(), forced);
    }
    if (!wanted.isEmpty() && !wanted.equals("linux")) {
      throw new IllegalStateException(
          PROPERTY + " must be linux or portable, not " + Printable.quoted(wanted));
    }
    try {
      return new EngineChoice(
          LinuxSupport.open(),
          wanted.isEmpty() ? "it is the fastest, and this Java, libc and kernel allow it" : forced);
    } catch (EngineUnavailable e) {
      String reason = "the linux engine is unavailable: " + e.getMessage();
      if (!wanted.isEmpty()) {
        throw new IllegalStateException(PROPERTY + " is linux, but " + reason, e);
      }
      return new EngineChoice(new PortableEngine(), reason);
    }
  }
}
