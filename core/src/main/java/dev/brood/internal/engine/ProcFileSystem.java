package dev.brood.internal.engine;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The processes in Linux's /proc. Times are in clock ticks since boot. Files are read through
 * {@code java.io}, which an interrupt cannot break off.
 */
final class ProcFileSystem implements ProcessTable {
  private static final int TICKS_PER_SECOND = 100;
  private static final int STAT_BYTES = 2048;

  /** Linux starts no program whose arguments and environment exceed 6 MiB. */
  private static final int ENVIRONMENT_BYTES = 8 << 20;

  // Fields of /proc/pid/stat, numbered as in proc(5).
  private static final int STATE = 3;
  private static final int PARENT = 4;
  private static final int GROUP = 5;
  private static final int FLAGS = 9;
  private static final int THREADS = 20;
  private static final int STARTED = 22;
  private static final int START_OF_CODE = 26;

  private static final long KERNEL_THREAD = 0x0020_0000;

  /** Returns whether /proc is there, and is of this JVM's pid namespace. */
  static boolean isMounted() {
    try {
      String self = Files.readSymbolicLink(Path.of("/proc/self")).toString();
      return System.getProperty("os.name", "").equals("Linux")
          && self.equals(Long.toString(ProcessHandle.current().pid()));
    } catch (IOException | UnsupportedOperationException e) {
      return false;
    }
  }

  @Override
  public boolean isDetailed() {
    return true;
  }

  @Override
  public long @Nullable [] pids() {
    String[] names = new File("/proc").list();
    if (names == null) {
      return null;
    }
    long[] pids = new long[names.length];
    int count = 0;
    for (String name : names) {
      if (Character.isDigit(name.charAt(0))) {
        pids[count++] = Long.parseLong(name);
      }
    }
    return Arrays.copyOf(pids, count);
  }

  @Override
  public @Nullable ProcessEntry find(long pid) {
    Stat stat = stat(pid);
    if (stat == null) {
      return null;
    }
    char state = stat.text(STATE).charAt(0);
    // A process whose first thread has exited shows as a zombie while the others run on.
    boolean ended = state == 'X' || (state == 'Z' && stat.number(THREADS) <= 1);
    return new ProcessEntry(
        pid, stat.number(PARENT), stat.number(GROUP), stat.number(STARTED), state == 'T', ended);
  }

  @Override
  public long now() {
    String uptime = read("/proc/uptime", STAT_BYTES);
    int end = uptime == null ? -1 : uptime.indexOf(' ');
    // Seconds with two decimals, which without the point are ticks.
    return uptime == null || end < 0
        ? 0
        : Long.parseLong(uptime.substring(0, end).replace(".", ""));
  }

  @Override
  public long startTimeBefore(Duration age) {
    // The age is rounded down, and was taken a moment ago.
    return now() - (age.toSeconds() + 2) * TICKS_PER_SECOND;
  }

  @Override
  public @Nullable String variable(long pid, String name) {
    String file = "/proc/" + pid + "/environ";
    String environment = read(file, ENVIRONMENT_BYTES);
    if (environment != null && environment.isEmpty()) {
      // In the middle of an exec the environment reads as empty, and the program has no code yet.
      Stat stat = stat(pid);
      if (stat != null
          && stat.text(START_OF_CODE).equals("0")
          && (stat.number(FLAGS) & KERNEL_THREAD) == 0) {
        return null;
      }
      environment = read(file, ENVIRONMENT_BYTES);
    }
    String entries = environment == null ? "" : '\0' + environment + '\0';
    int entry = entries.indexOf('\0' + name + '=');
    if (entry < 0) {
      return "";
    }
    int value = entry + name.length() + "\0=".length();
    return entries.substring(value, entries.indexOf('\0', value));
  }

  @Override
  public long pipeAt(long pid, int descriptor) {
    try {
      String name =
          Files.readSymbolicLink(Path.of("/proc/" + pid + "/fd/" + descriptor)).toString();
      return name.startsWith("pipe:[")
          ? Long.parseLong(name, "pipe:[".length(), name.length() - 1, 10)
          : 0;
    } catch (IOException goneOrForbidden) {
      return 0;
    }
  }

  private static @Nullable Stat stat(long pid) {
    String line = read("/proc/" + pid + "/stat", STAT_BYTES);
    // The name, field 2, is in parentheses and may hold anything, a parenthesis too.
    int afterName = line == null ? -1 : line.lastIndexOf(") ");
    if (line == null || afterName < 0) {
      return null;
    }
    return new Stat(line.substring(afterName + ") ".length()).split(" ", START_OF_CODE));
  }

  private static @Nullable String read(String file, int limit) {
    try (InputStream in = new FileInputStream(file)) {
      byte[] bytes = new byte[STAT_BYTES];
      int length = 0;
      for (int count; (count = in.read(bytes, length, bytes.length - length)) > 0; ) {
        length += count;
        if (length == bytes.length) {
          bytes = Arrays.copyOf(bytes, Math.min(limit, 4 * length));
        }
      }
      return new String(bytes, 0, length, StandardCharsets.ISO_8859_1);
    } catch (IOException goneOrForbidden) {
      return null;
    }
  }

  private static final class Stat {
    private final String[] fromState;

    Stat(String[] fromState) {
      this.fromState = fromState;
    }

    String text(int field) {
      return fromState[field - STATE];
    }

    long number(int field) {
      return Long.parseLong(text(field));
    }
  }
}
