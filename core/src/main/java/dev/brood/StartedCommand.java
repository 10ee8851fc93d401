package dev.brood;

import dev.brood.internal.life.RunHandle;
import dev.brood.os.Signal;
import dev.brood.result.Result;
import java.io.InputStream;
import java.io.OutputStream;

/** The public face of a {@link RunHandle}. */
final class StartedCommand implements Subprocess {
  private final RunHandle run;

  StartedCommand(RunHandle run) {
    this.run = run;
  }

  @Override
  public long pid() {
    return run.pid();
  }

  @Override
  public boolean isAlive() {
    return run.isAlive();
  }

  @Override
  public boolean kill(Signal signal) {
    return run.kill(signal);
  }

  @Override
  public Result await() {
    return run.await();
  }

  @Override
  public OutputStream stdin() {
    return run.streams().stdin();
  }

  @Override
  public InputStream stdout() {
    return run.streams().stdout();
  }

  @Override
  public InputStream stderr() {
    return run.streams().stderr();
  }

  @Override
  public void close() {
    run.close();
  }

  @Override
  public String toString() {
    return "Subprocess: " + run;
  }
}
