package dev.brood.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What {@code /proc} says of a process, as a witness that does not depend on Brood. */
public final class Pids {
  private Pids() {}

  /** Whether the process has ended. A zombie has: process 1 may reap an orphan late. */
  public static boolean isGone(long pid) {
    String state = status(pid, "State");
    return state.isEmpty() || state.startsWith("Z") || state.startsWith("X");
  }

  /** Whether not even a zombie is left, as must hold for a child of this JVM. */
  public static boolean isReaped(long pid) {
    return status(pid, "State").isEmpty();
  }

  /** Whether a signal has paused the process. */
  public static boolean isPaused(long pid) {
    return status(pid, "State").startsWith("T");
  }

  /** Returns a field of {@code /proc/PID/status}; empty if there is no such process. */
  public static String status(long pid, String field) {
    try {
      return Files.readAllLines(Path.of("/proc/" + pid + "/status"), ISO_8859_1).stream()
          .filter(line -> line.startsWith(field + ":"))
          .map(line -> line.substring(field.length() + 1).strip())
          .findFirst()
          .orElse("");
    } catch (IOException gone) {
      return "";
    }
  }
}
