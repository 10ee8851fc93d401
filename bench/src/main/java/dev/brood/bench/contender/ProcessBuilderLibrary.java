package dev.brood.bench.contender;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;

/**
 * The JDK alone. Reading two pipes without a deadlock takes a second thread; it comes from a pool,
 * so that a run does not pay for starting one.
 */
final class ProcessBuilderLibrary implements Library {
  private static final File NO_INPUT = new File("/dev/null");

  private final ExecutorService readers = Executors.newCachedThreadPool();

  @Override
  public Captured run(List<String> argv) throws Exception {
    Process process = launch(argv);
    Future<String> stderr = readers.submit(() -> read(process.getErrorStream()));
    String stdout = read(process.getInputStream());
    return new Captured(process.waitFor(), stdout, stderr.get());
  }

  @Override
  public Child start(List<String> argv) throws IOException {
    Process process = launch(argv);
    Future<String> stdout = readers.submit(() -> read(process.getInputStream()));
    Future<String> stderr = readers.submit(() -> read(process.getErrorStream()));
    return () -> {
      process.waitFor();
      stdout.get();
      stderr.get();
    };
  }

  @Override
  public Captured forEachLine(List<String> argv, Consumer<String> action) throws Exception {
    Process process = launch(argv);
    Future<String> stderr = readers.submit(() -> read(process.getErrorStream()));
    try (BufferedReader stdout = process.inputReader(UTF_8)) {
      stdout.lines().forEach(action);
    }
    return new Captured(process.waitFor(), "", stderr.get());
  }

  private static Process launch(List<String> argv) throws IOException {
    return new ProcessBuilder(argv).redirectInput(NO_INPUT).start();
  }

  private static String read(InputStream stream) throws IOException {
    try (stream) {
      return new String(stream.readAllBytes(), UTF_8);
    }
  }
}
