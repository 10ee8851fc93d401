package dev.brood.internal.plan;

import java.io.File;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The words that run a class in a new JVM like this one. */
public final class JavaLaunch {
  private JavaLaunch() {}

  /** Returns the words. Paths are absolute, so that they hold in any directory. */
  public static List<String> argv(Class<?> mainClass, String[] args) {
    Module module = mainClass.getModule();
    Set<String> classPath = entriesOf("java.class.path");
    Set<String> modulePath = entriesOf("jdk.module.path");
    if (!ClassLoader.getSystemClassLoader().equals(mainClass.getClassLoader())) {
      // A build tool or a server loaded it, from a place that the properties do not name.
      Optional<String> location = locationOf(mainClass);
      if (location.filter(file -> file.endsWith(".java")).isPresent()) {
        throw new IllegalArgumentException(
            mainClass.getName()
                + " was compiled in memory from a source file, so no other JVM can load it");
      }
      location.ifPresent(module.isNamed() ? modulePath::add : classPath::add);
    }

    List<String> argv = new ArrayList<>();
    argv.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    if (!classPath.isEmpty()) {
      argv.addAll(List.of("-cp", String.join(File.pathSeparator, classPath)));
    }
    if (!modulePath.isEmpty()) {
      argv.addAll(List.of("-p", String.join(File.pathSeparator, modulePath)));
      argv.add("--add-modules=ALL-MODULE-PATH");
    }
    if (module.isNamed()) {
      argv.addAll(List.of("-m", module.getName() + "/" + mainClass.getName()));
    } else {
      argv.add(mainClass.getName());
    }
    argv.addAll(Arrays.asList(args));
    return argv;
  }

  private static Set<String> entriesOf(String property) {
    Set<String> entries = new LinkedHashSet<>();
    String path = System.getProperty(property, "");
    if (!path.isEmpty()) {
      for (String entry : path.split(File.pathSeparator, -1)) {
        entries.add(new File(entry).getAbsolutePath());
      }
    }
    return entries;
  }

  private static Optional<String> locationOf(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    if (source == null || source.getLocation() == null) {
      return Optional.empty();
    }
    try {
      return Optional.of(new File(source.getLocation().toURI()).getPath());
    } catch (URISyntaxException | IllegalArgumentException notAFile) {
      return Optional.empty();
    }
  }
}
