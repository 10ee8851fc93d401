package dev.brood.event;

import java.io.Console;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Whether the JVM's stderr is a terminal on which the user wants colour. */
final class Terminal {
  static final boolean HAS_COLOUR =
      System.getenv().getOrDefault("NO_COLOR", "").isEmpty()
          && !System.getenv().getOrDefault("TERM", "dumb").equals("dumb")
          && isStderr();

  private Terminal() {}

  private static boolean isStderr() {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException noProc) {
      return hasConsole();
    }
  }

  // This asks about stdin and stdout, the nearest that the JDK offers. Java 22 to 24 have a console
  // even without a terminal.
  @SuppressWarnings("SystemConsoleNull")
  private static boolean hasConsole() {
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJava22) {
      return true;
    }
  }
}
