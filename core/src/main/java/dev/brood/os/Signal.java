package dev.brood.os;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A POSIX signal. The constants are the signals that Linux, macOS and the BSDs have in common;
 * {@link #of(int)} gives the others. Two signals are equal if their numbers are.
 */
public final class Signal {
  private static final int HIGHEST_NUMBER = 64;
  private static final boolean BSD_NUMBERS = usesBsdNumbers();
  private static final List<Signal> NAMED = new ArrayList<>();

  /** The terminal hung up. Many servers reload their settings on it. */
  public static final Signal HUP = named("SIGHUP", 1, 1, "hangup");

  /** What Ctrl-C sends. */
  public static final Signal INT = named("SIGINT", 2, 2, "interrupt");

  /** What Ctrl-\ sends. A JVM prints its threads on it. */
  public static final Signal QUIT = named("SIGQUIT", 3, 3, "quit");

  /** The program ran an illegal instruction. */
  public static final Signal ILL = named("SIGILL", 4, 4, "illegal instruction");

  /** The program reached a breakpoint. */
  public static final Signal TRAP = named("SIGTRAP", 5, 5, "breakpoint");

  /** The program called {@code abort}. */
  public static final Signal ABRT = named("SIGABRT", 6, 6, "aborted");

  /** The program touched memory that is misaligned or has no backing. */
  public static final Signal BUS = named("SIGBUS", 7, 10, "bus error");

  /** The program made an arithmetic error, such as a division by zero. */
  public static final Signal FPE = named("SIGFPE", 8, 8, "arithmetic error");

  /** Ends a process at once. It cannot be caught. */
  public static final Signal KILL = named("SIGKILL", 9, 9, "killed");

  /** Means what the program defines. */
  public static final Signal USR1 = named("SIGUSR1", 10, 30, "user-defined signal 1");

  /** The program touched memory that is not its own. */
  public static final Signal SEGV = named("SIGSEGV", 11, 11, "segmentation fault");

  /** Means what the program defines. */
  public static final Signal USR2 = named("SIGUSR2", 12, 31, "user-defined signal 2");

  /** The program wrote to a pipe that nobody reads. */
  public static final Signal PIPE = named("SIGPIPE", 13, 13, "broken pipe");

  /** A timer of real time expired. */
  public static final Signal ALRM = named("SIGALRM", 14, 14, "alarm clock");

  /** Asks a process to end. */
  public static final Signal TERM = named("SIGTERM", 15, 15, "terminated");

  /** A child of the process ended or stopped. */
  public static final Signal CHLD = named("SIGCHLD", 17, 20, "child changed state");

  /** Lets a stopped process go on. */
  public static final Signal CONT = named("SIGCONT", 18, 19, "continued");

  /** Pauses a process. It cannot be caught. */
  public static final Signal STOP = named("SIGSTOP", 19, 17, "stopped");

  /** What Ctrl-Z sends. */
  public static final Signal TSTP = named("SIGTSTP", 20, 18, "stopped from the terminal");

  /** A background process read from its terminal. */
  public static final Signal TTIN = named("SIGTTIN", 21, 21, "stopped on terminal input");

  /** A background process wrote to its terminal. */
  public static final Signal TTOU = named("SIGTTOU", 22, 22, "stopped on terminal output");

  /** Urgent data arrived on a socket. */
  public static final Signal URG = named("SIGURG", 23, 16, "urgent data on a socket");

  /** The process used up its CPU time. */
  public static final Signal XCPU = named("SIGXCPU", 24, 24, "CPU time limit exceeded");

  /** The process wrote a file larger than its limit. */
  public static final Signal XFSZ = named("SIGXFSZ", 25, 25, "file size limit exceeded");

  /** A timer of the process's own CPU time expired. */
  public static final Signal VTALRM = named("SIGVTALRM", 26, 26, "virtual timer expired");

  /** A profiling timer expired. */
  public static final Signal PROF = named("SIGPROF", 27, 27, "profiling timer expired");

  /** The terminal changed its size. */
  public static final Signal WINCH = named("SIGWINCH", 28, 28, "window size changed");

  /** A descriptor is ready. */
  public static final Signal IO = named("SIGIO", 29, 23, "input or output is possible");

  /** The program made a system call that is unknown or forbidden. */
  public static final Signal SYS = named("SIGSYS", 31, 12, "bad system call");

  private final String name;
  private final int number;
  private final String description;

  private Signal(String name, int number, String description) {
    this.name = name;
    this.number = number;
    this.description = description;
  }

  /**
   * Returns the signal that has this number on this system. One without a constant, such as a
   * real-time signal, is named by its number: {@code SIG34}.
   *
   * @throws IllegalArgumentException if the number is not from 1 to 64
   */
  public static Signal of(int number) {
    if (number < 1 || number > HIGHEST_NUMBER) {
      throw new IllegalArgumentException(
          "A signal's number is from 1 to " + HIGHEST_NUMBER + ", not " + number);
    }
    for (Signal signal : NAMED) {
      if (signal.number == number) {
        return signal;
      }
    }
    return new Signal("SIG" + number, number, "signal " + number);
  }

  /**
   * Returns the signal with this name or number, in either case: {@code SIGTERM}, {@code term} or
   * {@code 15}.
   *
   * @throws IllegalArgumentException if there is no such signal
   */
  public static Signal of(String name) {
    String upper = name.toUpperCase(Locale.ROOT);
    String full = upper.startsWith("SIG") ? upper : "SIG" + upper;
    for (Signal signal : NAMED) {
      if (signal.name.equals(full)) {
        return signal;
      }
    }
    if (full.matches("SIG[0-9]{1,9}")) {
      return of(Integer.parseInt(full.substring("SIG".length())));
    }
    throw new IllegalArgumentException("No signal is named \"" + name + "\"; known are " + NAMED);
  }

  /** Returns the name with its prefix, such as {@code "SIGTERM"}. */
  public String name() {
    return name;
  }

  /** Returns the number on this system. */
  public int number() {
    return number;
  }

  /** Returns the meaning in a few words, such as {@code "segmentation fault"}. */
  public String description() {
    return description;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Signal signal && signal.number == number;
  }

  @Override
  public int hashCode() {
    return number;
  }

  /** Returns {@link #name()}. */
  @Override
  public String toString() {
    return name;
  }

  private static Signal named(String name, int onLinux, int onBsd, String description) {
    Signal signal = new Signal(name, BSD_NUMBERS ? onBsd : onLinux, description);
    NAMED.add(signal);
    return signal;
  }

  private static boolean usesBsdNumbers() {
    String system = System.getProperty("os.name", "");
    return system.startsWith("Mac") || system.contains("BSD");
  }
}
