package dev.brood.bench.contender;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.zaxxer.nuprocess.NuAbstractProcessHandler;
import com.zaxxer.nuprocess.NuProcess;
import com.zaxxer.nuprocess.NuProcessBuilder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * NuProcess. A run uses its blocking {@code run()}, which pumps on the calling thread and does not
 * wait for the periodic exit poll of the shared threads.
 */
final class NuProcessLibrary implements Library {
  @Override
  public Captured run(List<String> argv) {
    Handler handler = new Handler();
    new NuProcessBuilder(handler, argv).run();
    return new Captured(handler.exitCode, handler.stdout.text(), handler.stderr.text());
  }

  @Override
  public Child start(List<String> argv) throws IOException {
    NuProcess process = new NuProcessBuilder(new Handler(), argv).start();
    if (process == null) {
      throw new IOException("NuProcess could not start " + argv);
    }
    return () -> process.waitFor(0, TimeUnit.SECONDS);
  }

  private static final class Handler extends NuAbstractProcessHandler {
    final Bytes stdout = new Bytes();
    final Bytes stderr = new Bytes();
    int exitCode = Integer.MIN_VALUE;

    @Override
    public void onStart(NuProcess process) {
      process.closeStdin(true);
    }

    @Override
    public void onStdout(ByteBuffer buffer, boolean closed) {
      stdout.append(buffer);
    }

    @Override
    public void onStderr(ByteBuffer buffer, boolean closed) {
      stderr.append(buffer);
    }

    @Override
    public void onExit(int exitCode) {
      this.exitCode = exitCode;
    }
  }

  /** Takes bytes straight from a direct buffer; a ByteArrayOutputStream would copy them twice. */
  private static final class Bytes {
    private byte[] bytes = new byte[0];
    private int size;

    void append(ByteBuffer buffer) {
      int count = buffer.remaining();
      if (size + count > bytes.length) {
        bytes = Arrays.copyOf(bytes, Math.max(size + count, 2 * bytes.length));
      }
      buffer.get(bytes, size, count);
      size += count;
    }

    String text() {
      return new String(bytes, 0, size, UTF_8);
    }
  }
}
