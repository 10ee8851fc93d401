package dev.brood.bench.contender;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.commons.exec.CommandLine;
import org.apache.commons.exec.DefaultExecutor;
import org.apache.commons.exec.ExecuteException;
import org.apache.commons.exec.ExecuteResultHandler;
import org.apache.commons.exec.PumpStreamHandler;

/** Apache Commons Exec, pumping into byte arrays. */
final class CommonsExecLibrary implements Library {
  @Override
  public Captured run(List<String> argv) throws IOException {
    ByteArrayOutputStream stdout = new ByteArrayOutputStream();
    ByteArrayOutputStream stderr = new ByteArrayOutputStream();
    int exitCode = executor(new PumpStreamHandler(stdout, stderr)).execute(commandLine(argv));
    return new Captured(exitCode, stdout.toString(UTF_8), stderr.toString(UTF_8));
  }

  @Override
  public Child start(List<String> argv) throws Exception {
    Background run = new Background(new ByteArrayOutputStream(), new ByteArrayOutputStream());
    executor(run).execute(commandLine(argv), run);
    run.started.get();
    return run.ended::get;
  }

  private static DefaultExecutor executor(PumpStreamHandler streams) {
    return DefaultExecutor.builder().setExecuteStreamHandler(streams).get();
  }

  private static CommandLine commandLine(List<String> argv) {
    CommandLine line = new CommandLine(argv.get(0));
    for (String argument : argv.subList(1, argv.size())) {
      line.addArgument(argument, false);
    }
    return line;
  }

  /** An asynchronous execute returns before the child exists; the pumps start once it does. */
  private static final class Background extends PumpStreamHandler implements ExecuteResultHandler {
    final CompletableFuture<Boolean> started = new CompletableFuture<>();
    final CompletableFuture<Integer> ended = new CompletableFuture<>();

    Background(OutputStream stdout, OutputStream stderr) {
      super(stdout, stderr);
    }

    @Override
    public void start() {
      super.start();
      started.complete(true);
    }

    @Override
    public void onProcessComplete(int exitCode) {
      ended.complete(exitCode);
    }

    @Override
    public void onProcessFailed(ExecuteException failure) {
      started.completeExceptionally(failure);
      ended.complete(failure.getExitValue());
    }
  }
}
