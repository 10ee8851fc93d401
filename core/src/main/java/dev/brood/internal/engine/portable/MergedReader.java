package dev.brood.internal.engine.portable;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.brood.internal.engine.ByteSink;
import dev.brood.internal.engine.PipeReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.List;

/** Feeds one sink from several streams, and ends it when they all have ended. */
final class MergedReader implements PipeReader {
  private final List<StreamReader> readers;

  MergedReader(List<InputStream> streams, ByteSink sink) {
    ByteSink shared = new SharedSink(sink, streams.size());
    readers = streams.stream().map(stream -> new StreamReader(stream, shared)).toList();
  }

  @Override
  public void start() {
    readers.forEach(PipeReader::start);
  }

  @Override
  public void resume() {
    readers.forEach(PipeReader::resume);
  }

  @Override
  public void finish() {
    readers.forEach(PipeReader::finish);
  }

  @Override
  public void close() {
    readers.forEach(PipeReader::close);
  }

  private static final class SharedSink implements ByteSink {
    private final ByteSink sink;

    @GuardedBy("this")
    private int open;

    @GuardedBy("this")
    private boolean anyHeldOpen;

    SharedSink(ByteSink sink, int open) {
      this.sink = sink;
      this.open = open;
    }

    @Override
    public synchronized boolean wantsMore() {
      return sink.wantsMore();
    }

    @Override
    public synchronized void accept(ByteBuffer chunk) {
      sink.accept(chunk);
    }

    @Override
    public synchronized void fail(IOException failure) {
      sink.fail(failure);
    }

    @Override
    public synchronized void end(boolean heldOpen) {
      anyHeldOpen |= heldOpen;
      if (--open == 0) {
        sink.end(anyHeldOpen);
      }
    }
  }
}
