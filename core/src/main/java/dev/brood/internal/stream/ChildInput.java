package dev.brood.internal.stream;

import dev.brood.internal.engine.PipeWriter;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * A child's input as a blocking stream. Like a channel, it is closed by an interrupt that cuts a
 * write short, since nobody can tell how much of that arrived.
 */
final class ChildInput extends OutputStream {
  private final PipeWriter writer;
  private final Lock oneWrite = new ReentrantLock();

  ChildInput(PipeWriter writer) {
    this.writer = writer;
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    ByteBuffer data = ByteBuffer.wrap(bytes, offset, length);
    try {
      oneWrite.lockInterruptibly();
      try {
        writeAndWait(data);
      } finally {
        oneWrite.unlock();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted while writing to the child");
    }
  }

  @Override
  public void close() {
    writer.close();
  }

  private void writeAndWait(ByteBuffer data) throws IOException, InterruptedException {
    CompletableFuture<Boolean> written = new CompletableFuture<>();
    writer.write(
        data,
        failure -> {
          if (failure == null) {
            written.complete(true);
          } else {
            written.completeExceptionally(failure);
          }
        });
    try {
      written.get();
    } catch (ExecutionException e) {
      throw new IOException("The child takes no more input", e.getCause());
    } catch (InterruptedException e) {
      writer.close();
      throw e;
    }
  }
}
