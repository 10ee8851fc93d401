package dev.brood.cli.harness;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Starts the packaged jar on one engine. */
public enum Engine {
  /** On the JDK of the build. */
  LINUX(Path.of(System.getProperty("java.home"), "bin/java")),

  /** On the oldest installed JDK, as in the library's own tests. */
  PORTABLE(Machine.CHECKOUT.resolve("core/src/test/bin/java"));

  private final String java;

  Engine(Path java) {
    this.java = java.toString();
  }

  public Call brood(Path directory, String... args) {
    if (this == LINUX) {
      Machine.requireLinux();
    }
    List<String> argv = new ArrayList<>();
    argv.addAll(List.of(java, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"));
    argv.addAll(List.of("--enable-native-access=ALL-UNNAMED", "-Dbrood.engine=" + this));
    argv.addAll(List.of("-jar", Machine.JAR.toString()));
    argv.addAll(List.of(args));
    return new Call(directory, argv);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
