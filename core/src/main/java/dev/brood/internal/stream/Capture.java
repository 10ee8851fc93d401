package dev.brood.internal.stream;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Keeps output up to a limit, in blocks, so that nothing is copied as it grows. One thread fills it
 * and, once the run has ended, one takes the bytes.
 */
final class Capture {
  private static final byte[] NOTHING = {};

  /** Below half a region of G1, from where an array would need whole regions of its own. */
  private static final int LARGEST_BLOCK = 256 * 1024;

  private int limit;
  private final List<byte[]> blocks = new ArrayList<>(0);
  private byte[] block = NOTHING;
  private int filled;
  private int size;

  Capture(int limit) {
    this.limit = limit;
  }

  /** Keeps nothing more, so that what was kept has no gap. */
  void seal() {
    limit = size;
  }

  /** Keeps as much of {@code chunk} as the limit allows, and returns whether that was all. */
  boolean add(ByteBuffer chunk) {
    int wanted = Math.min(chunk.remaining(), limit - size);
    for (int copied = 0; copied < wanted; ) {
      if (filled == block.length) {
        block = new byte[Math.min(LARGEST_BLOCK, Math.max(wanted - copied, size))];
        blocks.add(block);
        filled = 0;
      }
      int count = Math.min(wanted - copied, block.length - filled);
      chunk.get(chunk.position() + copied, block, filled, count);
      filled += count;
      copied += count;
      size += count;
    }
    return wanted == chunk.remaining();
  }

  /** Returns all that was kept, and lets go of the blocks. */
  byte[] take() {
    byte[] all = block;
    if (blocks.size() > 1 || size < block.length) {
      all = new byte[size];
      int offset = 0;
      for (byte[] next : blocks) {
        int count = Math.min(next.length, size - offset);
        System.arraycopy(next, 0, all, offset, count);
        offset += count;
      }
    }
    blocks.clear();
    block = all;
    return all;
  }
}
