package dev.brood.io;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Consumer;

/** Writes chunks to the user's stream, and gives on what that writes in turn. */
final class WriteThrough implements Transform.Step<byte[]> {
  private static final int BATCH_BYTES = 65_536;

  private final Consumer<byte[]> downstream;
  private final ByteArrayOutputStream batch = new ByteArrayOutputStream();
  private final OutputStream outer;

  WriteThrough(Transform.Wrapper<OutputStream> wrapper, Consumer<byte[]> downstream)
      throws IOException {
    this.downstream = downstream;
    this.outer = wrapper.wrap(new Inner());
  }

  @Override
  public void accept(byte[] chunk) throws IOException {
    outer.write(chunk);
    outer.flush();
    giveBatch();
  }

  @Override
  public void finish() throws IOException {
    outer.close();
    giveBatch();
  }

  private void giveBatch() {
    byte[] chunk = batch.toByteArray();
    batch.reset();
    TextSteps.giveIfAny(chunk, downstream);
  }

  private final class Inner extends OutputStream {
    @Override
    public void write(int value) {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      batch.write(bytes, offset, length);
      if (batch.size() >= BATCH_BYTES) {
        giveBatch();
      }
    }
  }
}
