package dev.brood.internal.life;

import dev.brood.event.Listener;
import dev.brood.event.Verbose;
import dev.brood.internal.plan.Watching;
import dev.brood.internal.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds who listens to a run: the command's listeners, the verbose log, Flight Recorder. */
final class Audience {
  private static final String VARIABLE = "BROOD_VERBOSE";
  private static final String LEVEL = System.getenv().getOrDefault(VARIABLE, "");
  private static final boolean HAS_RECORDER = hasRecorder();

  private Audience() {}

  static List<Listener> of(Watching watching) {
    List<Listener> listeners = new ArrayList<>(watching.listeners());
    Verbose verbose = watching.verbose() != null ? watching.verbose() : fromEnvironment();
    if (verbose != null && !verbose.equals(Verbose.NONE)) {
      listeners.add(verbose);
    }
    Listener recording = HAS_RECORDER ? FlightRecording.beginIfOn() : null;
    if (recording != null) {
      listeners.add(recording);
    }
    return listeners;
  }

  private static @Nullable Verbose fromEnvironment() {
    return switch (LEVEL.strip().toLowerCase(Locale.ROOT)) {
      case "", "none", "0" -> null;
      case "short", "1" -> Verbose.SHORT;
      case "full" -> Verbose.FULL;
      default ->
          throw new IllegalStateException(
              VARIABLE + " must be none, short or full, not " + Printable.quoted(LEVEL));
    };
  }

  private static boolean hasRecorder() {
    return ModuleLayer.boot()
        .findModule("jdk.jfr")
        .filter(Audience.class.getModule()::canRead)
        .isPresent();
  }
}
