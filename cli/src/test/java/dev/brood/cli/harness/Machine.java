package dev.brood.cli.harness;

import static org.assertj.core.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** What the tests need from the system around them. */
public final class Machine {
  public static final Path CHECKOUT = Path.of(System.getProperty("brood.checkout")).normalize();
  public static final Path JAR = CHECKOUT.resolve("cli/target/brood-cli.jar");
  static final Duration PATIENCE = Duration.ofSeconds(60);

  private Machine() {}

  /** Finds a program in PATH. Without it the test is skipped, or fails in CI. */
  public static Path program(String name) {
    Optional<Path> found =
        Stream.of(System.getenv("PATH").split(":"))
            .map(directory -> Path.of(directory, name))
            .filter(Files::isExecutable)
            .findFirst();
    require(found.isPresent(), name + " is not installed");
    return found.orElseThrow();
  }

  public static void requireLinux() {
    require(Files.exists(Path.of("/proc/self/cmdline")), "this is not Linux with /proc");
  }

  public static void await(String what, Callable<Boolean> condition) throws Exception {
    long start = System.nanoTime();
    while (!condition.call()) {
      if (System.nanoTime() - start > PATIENCE.toNanos()) {
        fail("Gave up waiting until " + what);
      }
      Thread.sleep(10);
    }
  }

  /** Waits until a script has written a line with a pid to {@code file}. */
  public static long awaitPid(Path file) throws Exception {
    await(file + " is written", () -> Files.exists(file) && Files.readString(file).endsWith("\n"));
    return Long.parseLong(Files.readString(file).strip());
  }

  /** A zombie counts as gone, since process 1 may reap late. */
  public static boolean isRunning(long pid) {
    requireLinux();
    try {
      return !Files.readString(Path.of("/proc/" + pid + "/stat")).contains(") Z ");
    } catch (IOException gone) {
      return false;
    }
  }

  private static void require(boolean present, String reason) {
    if (present) {
      return;
    }
    if ("true".equals(System.getenv("CI"))) {
      fail("Cannot be skipped in CI: " + reason);
    }
    abort(reason);
  }
}
