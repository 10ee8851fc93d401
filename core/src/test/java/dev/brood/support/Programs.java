package dev.brood.support;

import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Outside programs that a test cannot do without. */
public final class Programs {
  private Programs() {}

  /** Skips the test if {@code name} is not in {@code PATH}, or fails it when {@code CI=true}. */
  public static void require(String name) {
    if (Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
        .anyMatch(directory -> Files.isExecutable(Path.of(directory, name)))) {
      return;
    }
    String reason = "This test needs the program \"" + name + "\", which is not in PATH";
    if ("true".equals(System.getenv("CI"))) {
      throw new AssertionError(reason);
    }
    abort(reason);
  }
}
