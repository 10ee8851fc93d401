package dev.brood.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A JVM that plays a {@link Scenario} or {@link StreamScenario} in a sandbox, with the java, class
 * path and engine of this one. It is started without Brood, so that Brood cannot tidy up after it.
 */
public final class ChildJvm {
  private final Sandbox sandbox;
  private final List<String> play = new ArrayList<>();
  private final List<String> wrapper = new ArrayList<>();
  private final List<String> options = new ArrayList<>();
  private boolean onTerminal;
  private Process process;

  public ChildJvm(Sandbox sandbox, Enum<?> scenario, String... args) {
    this.sandbox = sandbox;
    play.addAll(List.of(scenario.getDeclaringClass().getName(), scenario.name()));
    play.addAll(List.of(args));
    options.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"));
    options.add("--enable-native-access=ALL-UNNAMED");
    if (System.getProperty("brood.engine") != null) {
      options.add("-Dbrood.engine=" + System.getProperty("brood.engine"));
    }
  }

  /** Adds options of the JVM, which override earlier ones. */
  public ChildJvm with(String... more) {
    options.addAll(List.of(more));
    return this;
  }

  public ChildJvm without(String optionPrefix) {
    options.removeIf(option -> option.startsWith(optionPrefix));
    return this;
  }

  /** Starts the JVM through a program that takes a command, such as {@code env LC_ALL=C}. */
  public ChildJvm through(String... words) {
    Programs.require(words[0]);
    wrapper.addAll(List.of(words));
    return this;
  }

  /** Gives the JVM a controlling terminal, which is also its stdin, stdout and stderr. */
  public ChildJvm onTerminal() {
    Programs.require("script");
    onTerminal = true;
    return this;
  }

  public List<String> argv() {
    List<String> argv = new ArrayList<>(wrapper);
    argv.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    argv.addAll(options);
    argv.addAll(List.of("-cp", System.getProperty("java.class.path")));
    argv.addAll(play);
    if (!onTerminal) {
      return argv;
    }
    String line =
        argv.stream()
            .map(word -> "'" + word.replace("'", "'\\''") + "'")
            .collect(Collectors.joining(" ", "exec ", ""));
    return List.of("env", "SHELL=/bin/sh", "script", "-qec", line, "/dev/null");
  }

  public ChildJvm start() throws IOException {
    process =
        new ProcessBuilder(argv())
            .directory(sandbox.directory().toFile())
            .redirectOutput(sandbox.path("jvm.out").toFile())
            .redirectError(sandbox.path("jvm.err").toFile())
            .start();
    return this;
  }

  /** Plays the scenario to a clean exit and returns the lines of its stdout. */
  public List<String> run() throws IOException {
    return start().finish();
  }

  /** Writes all of the JVM's input. */
  public ChildJvm type(String text) throws IOException {
    try (OutputStream stdin = process.getOutputStream()) {
      stdin.write(text.getBytes(UTF_8));
    }
    return this;
  }

  /** Sends SIGTERM. */
  public void terminate() {
    process.toHandle().destroy();
  }

  public int awaitExit() {
    return Waiting.promptly(process::waitFor);
  }

  /** Waits for a clean exit and returns the lines of its stdout. */
  public List<String> finish() throws IOException {
    int exitCode = awaitExit();
    List<String> stdout = stdout();
    assertThat(exitCode).as("exit code after %s and %s", stdout, stderr()).isZero();
    return stdout;
  }

  public List<String> stdout() throws IOException {
    return Files.readAllLines(sandbox.path("jvm.out"));
  }

  public String stderr() throws IOException {
    return Files.readString(sandbox.path("jvm.err"));
  }
}
