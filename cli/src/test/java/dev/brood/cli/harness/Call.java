package dev.brood.cli.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** One process, started by the JDK alone so that the library is never its own witness. */
public final class Call {
  private final Path directory;
  private final ProcessBuilder builder;
  private String input = "";

  /** The files that stand for the streams are left in {@code directory}. */
  public Call(Path directory, List<String> argv) {
    this.directory = directory;
    builder = new ProcessBuilder(new ArrayList<>(argv)).directory(directory.toFile());
    builder.environment().keySet().retainAll(List.of("PATH", "HOME"));
    builder.environment().put("LC_ALL", "C.UTF-8");
  }

  public Call env(String name, String value) {
    builder.environment().put(name, value);
    return this;
  }

  public Call input(String text) {
    input = text;
    return this;
  }

  /** Starts through a script that has the command as {@code "$@"}. */
  public Call through(String script) {
    builder.command().addAll(0, List.of("/bin/sh", "-c", script, "sh"));
    return this;
  }

  public Exit finish() throws Exception {
    try (Running running = start()) {
      return running.finish();
    }
  }

  public Running start() throws IOException {
    Path streams = Files.createTempDirectory(directory, "streams");
    builder.redirectInput(Files.writeString(streams.resolve("stdin"), input).toFile());
    builder.redirectOutput(streams.resolve("stdout").toFile());
    builder.redirectError(streams.resolve("stderr").toFile());
    return new Running(builder.start(), streams);
  }

  /** A started call. Closing it ends whatever a failed test would leave. */
  public record Running(Process process, Path streams) implements AutoCloseable {
    public Exit finish() throws Exception {
      assertThat(process.waitFor(Machine.PATIENCE.toSeconds(), TimeUnit.SECONDS))
          .as("the process has ended")
          .isTrue();
      return new Exit(
          process.exitValue(),
          Files.readString(streams.resolve("stdout")),
          Files.readString(streams.resolve("stderr")));
    }

    public void signal(String name) throws Exception {
      String script = "kill -" + name + " " + process.pid();
      assertThat(new Call(streams, List.of("/bin/sh", "-c", script)).finish().status()).isZero();
    }

    @Override
    public void close() {
      if (process.isAlive()) {
        List<ProcessHandle> descendants = process.descendants().toList();
        process.destroyForcibly();
        descendants.forEach(ProcessHandle::destroyForcibly);
      }
    }
  }
}
