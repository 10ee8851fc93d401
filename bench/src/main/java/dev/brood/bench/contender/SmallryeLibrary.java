package dev.brood.bench.contender;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.smallrye.common.process.PipelineBuilder;
import io.smallrye.common.process.ProcessBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * SmallRye Common Process. Output is taken as bytes, because {@code toSingleString} reads one
 * character at a time. Its own gathering of stderr is off, because a second reader costs two more
 * threads.
 */
final class SmallryeLibrary implements Library {
  @Override
  public Captured run(List<String> argv) {
    CompletableFuture<String> stderr = new CompletableFuture<>();
    // This throws for any exit code but 0.
    String stdout = builder(argv, stderr).run();
    return new Captured(0, stdout, stderr.join());
  }

  @Override
  public Child start(List<String> argv) {
    CompletableFuture<String> stderr = new CompletableFuture<>();
    CompletableFuture<String> run = builder(argv, stderr).runAsync();
    // The run's own future may never complete if the child ends before its thread begins to wait.
    return () -> CompletableFuture.anyOf(stderr, run).handle((text, failure) -> true).get();
  }

  private static PipelineBuilder<String> builder(
      List<String> argv, CompletableFuture<String> stderr) {
    return ProcessBuilder.newBuilder(Path.of(argv.get(0)))
        .arguments(argv.subList(1, argv.size()))
        .error()
        .logOnSuccess(false)
        .gatherOnFail(false)
        .consumeBytesWith(stream -> stderr.complete(read(stream)))
        .output()
        .processBytesWith(SmallryeLibrary::read);
  }

  private static String read(InputStream stream) throws IOException {
    return new String(stream.readAllBytes(), UTF_8);
  }
}
