package dev.brood.bench.contender;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.zeroturnaround.exec.ProcessExecutor;
import org.zeroturnaround.exec.StartedProcess;

/** zt-exec, redirected to streams: {@code readOutput(true)} would copy the output once more. */
final class ZtExecLibrary implements Library {
  @Override
  public Captured run(List<String> argv) throws Exception {
    ByteArrayOutputStream stdout = new ByteArrayOutputStream();
    ByteArrayOutputStream stderr = new ByteArrayOutputStream();
    int exitCode = executor(argv, stdout, stderr).execute().getExitValue();
    return new Captured(exitCode, stdout.toString(UTF_8), stderr.toString(UTF_8));
  }

  @Override
  public Child start(List<String> argv) throws IOException {
    StartedProcess process =
        executor(argv, new ByteArrayOutputStream(), new ByteArrayOutputStream()).start();
    return () -> process.getFuture().get();
  }

  private static ProcessExecutor executor(
      List<String> argv, OutputStream stdout, OutputStream stderr) {
    return new ProcessExecutor(argv).redirectOutput(stdout).redirectError(stderr);
  }
}
