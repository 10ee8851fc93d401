package dev.brood.internal.life;

import dev.brood.internal.plan.Routes;
import dev.brood.result.CommandException;
import dev.brood.result.Result;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;

/** A run's stdout and stdin as streams that fail when the run fails. */
public final class CheckedStreams {
  /** A child that refuses input is most likely exiting, but it may only have closed its stdin. */
  private static final Duration TIME_TO_EXIT = Duration.ofSeconds(1);

  private CheckedStreams() {}

  /** Returns stdout. Its end waits for the run's, and closing it stops the run. */
  public static InputStream stdout(RunHandle run) {
    return new FilterInputStream(run.streams().output(Routes.STDOUT)) {
      @Override
      public int read() throws IOException {
        return checked(in.read());
      }

      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        return checked(in.read(buffer, offset, length));
      }

      @Override
      public void close() throws IOException {
        run.close();
        in.close();
      }

      private int checked(int result) throws IOException {
        if (result < 0) {
          await(run);
        }
        return result;
      }
    };
  }

  /** Returns stdin. With {@code closeWaits}, closing it waits for the run's end. */
  public static OutputStream stdin(RunHandle run, boolean closeWaits) {
    OutputStream stdin = run.streams().input(Routes.STDIN);
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        try {
          stdin.write(bytes, offset, length);
        } catch (IOException refused) {
          if (run.endsWithin(TIME_TO_EXIT)) {
            await(run);
          }
          throw refused;
        }
      }

      @Override
      public void close() throws IOException {
        stdin.close();
        if (closeWaits) {
          await(run);
        }
      }
    };
  }

  private static void await(RunHandle run) throws IOException {
    try {
      Result unused = run.await();
    } catch (CommandException e) {
      throw new IOException(e.getMessage(), e);
    }
  }
}
