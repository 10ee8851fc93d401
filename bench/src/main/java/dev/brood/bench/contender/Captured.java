package dev.brood.bench.contender;

/** What a library reports of a finished program. */
public record Captured(int exitCode, String stdout, String stderr) {
  /** Throws unless the program succeeded, wrote exactly this to stdout, and nothing to stderr. */
  public void require(String expectedStdout) {
    if (exitCode != 0 || !stderr.isEmpty()) {
      throw new IllegalStateException("Exit code " + exitCode + " with stderr: " + stderr);
    }
    if (!stdout.equals(expectedStdout)) {
      throw new IllegalStateException(
          "Wrong stdout: its %d characters are not the expected %d"
              .formatted(stdout.length(), expectedStdout.length()));
    }
  }
}
