package dev.brood.support;

import java.util.concurrent.CompletableFuture;

/** Holds up a callback, deaf to interrupts, until the test closes it. */
public final class Gate implements AutoCloseable {
  private final CompletableFuture<Void> released = new CompletableFuture<>();
  private volatile boolean reached;

  /** Blocks the caller. */
  public void hold() {
    reached = true;
    released.join();
  }

  public void awaitCaller() {
    Waiting.until("the callback is called", () -> reached);
  }

  public void release() {
    released.complete(null);
  }

  @Override
  public void close() {
    release();
  }
}
