package dev.brood.internal.stream;

import dev.brood.internal.endpoint.Keeping;
import dev.brood.internal.plan.Capturing;
import dev.brood.internal.text.Excerpt;
import dev.brood.result.Captured;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the head or the tail of some output, in blocks, so that nothing is copied as it grows.
 *
 * <p>While a large output is all ASCII, its blocks are kept as strings. Joining those makes the
 * result's text in one step, where bytes would have to be joined and then decoded: two copies of
 * the output in memory, in place of three.
 */
final class Capture {
  private static final byte[] NOTHING = {};

  /** Small enough to stay in the cache while it is filled and turned into text. */
  private static final int LARGEST_BLOCK = 65_536;

  private static final char NOT_ASCII = '\ufffd';
  private static final int LONGEST_CHARACTER = 4;

  private final int limit;
  private final boolean keepsTail;
  private final Charset charset;
  private final Keeping.Trim trim;
  private final Deque<byte[]> blocks = new ArrayDeque<>(1);

  /** The text of all blocks but the one being filled, or null if blocks are kept as bytes. */
  private @Nullable List<String> ascii;

  private byte[] block = NOTHING;
  private int filled;
  private long size;
  private long dropped;
  private boolean sealed;
  private boolean triedText;
  private @Nullable Captured taken;

  Capture(Keeping keeping, Capturing defaults) {
    limit = Objects.requireNonNullElse(keeping.limit(), defaults.limit());
    keepsTail = keeping.tail();
    charset = Objects.requireNonNullElse(keeping.charset(), defaults.charset());
    trim =
        Objects.requireNonNullElse(
            keeping.trim(),
            defaults.keepFinalNewline() ? Keeping.Trim.NOTHING : Keeping.Trim.FINAL_NEWLINE);
  }

  int limit() {
    return limit;
  }

  /** Keeps what it may of {@code chunk}, and returns false if this chunk broke the limit. */
  synchronized boolean add(ByteBuffer chunk) {
    if (sealed) {
      return true;
    }
    int wanted = keepsTail ? chunk.remaining() : (int) Math.min(chunk.remaining(), limit - size);
    sealed = true; // If memory runs out, it stays so, and what was kept has no gap.
    copy(chunk, wanted);
    sealed = wanted < chunk.remaining();
    while (keepsTail && blocks.size() > 1 && size - blocks.getFirst().length >= limit) {
      int length = blocks.removeFirst().length;
      size -= length;
      dropped += length;
    }
    return !sealed;
  }

  /** Returns all that was kept. It keeps no more after that. */
  synchronized Captured take() {
    if (taken == null) {
      List<String> pieces = ascii != null && keptAsText() ? ascii : null;
      Captured all = pieces != null ? Captured.of(pieces, charset) : Captured.of(join(), charset);
      all = sealed || dropped > 0 ? all.asTruncated() : all;
      taken =
          switch (trim) {
            case NOTHING -> all.keepFinalNewline();
            case FINAL_NEWLINE -> all;
            case WHITESPACE -> all.trim();
          };
      sealed = true;
      blocks.clear();
      ascii = null;
      block = NOTHING;
    }
    return taken;
  }

  private void copy(ByteBuffer chunk, int wanted) {
    for (int copied = 0; copied < wanted; ) {
      if (filled == block.length && !keptAsText()) {
        byte[] next = new byte[(int) Math.min(LARGEST_BLOCK, Math.max(wanted - copied, size))];
        blocks.add(next);
        block = next;
        filled = 0;
      }
      int count = Math.min(wanted - copied, block.length - filled);
      chunk.get(chunk.position() + copied, block, filled, count);
      filled += count;
      copied += count;
      size += count;
    }
  }

  /** Tries to turn what is held into text, and returns true if the block is then free again. */
  private boolean keptAsText() {
    boolean firstTry = ascii == null && block.length == LARGEST_BLOCK && !triedText;
    if (ascii == null && (!firstTry || keepsTail || !Excerpt.isAsciiCompatible(charset))) {
      return false;
    }
    triedText = true;
    List<String> pieces = ascii == null ? new ArrayList<>() : ascii;
    List<String> more = new ArrayList<>(blocks.size());
    for (byte[] next : blocks) {
      more.add(
          new String(
              next,
              0,
              more.size() == blocks.size() - 1 ? filled : next.length,
              StandardCharsets.US_ASCII));
    }
    if (more.stream().anyMatch(text -> text.indexOf(NOT_ASCII) >= 0)) {
      while (!pieces.isEmpty()) {
        blocks.addFirst(pieces.remove(pieces.size() - 1).getBytes(StandardCharsets.US_ASCII));
      }
      ascii = null;
      return false;
    }
    pieces.addAll(more);
    ascii = pieces;
    blocks.clear();
    blocks.add(block);
    filled = 0;
    return true;
  }

  private byte[] join() {
    long skipped = startOfTail();
    dropped += skipped;
    if (blocks.size() <= 1 && skipped == 0 && size == block.length) {
      return block;
    }
    byte[] all = new byte[(int) (size - skipped)];
    long start = -skipped;
    for (byte[] next : blocks) {
      long from = Math.max(0, start);
      long to = Math.min(all.length, start + next.length);
      if (from < to) {
        System.arraycopy(next, (int) (from - start), all, (int) from, (int) (to - from));
      }
      start += next.length;
    }
    return all;
  }

  /**
   * Returns how many of the bytes that are held come before the tail, which splits no character.
   */
  private long startOfTail() {
    long start = Math.max(0, size - limit);
    if (dropped + start == 0) {
      return 0;
    }
    long latest = Math.min(size, start + LONGEST_CHARACTER - 1);
    while (start < latest && !beginsCharacter(start)) {
      start++;
    }
    return start;
  }

  private boolean beginsCharacter(long index) {
    long offset = dropped + index;
    return switch (charset.name()) {
      case "UTF-8" -> (byteAt(index) & 0xC0) != 0x80;
      case "UTF-16", "UTF-16BE" ->
          offset % 2 == 0 && !Character.isLowSurrogate((char) (byteAt(index) << 8));
      case "UTF-16LE" ->
          offset % 2 == 0 && !Character.isLowSurrogate((char) (byteAt(index + 1) << 8));
      case "UTF-32", "UTF-32BE", "UTF-32LE" -> offset % 4 == 0;
      default -> true;
    };
  }

  private int byteAt(long index) {
    long left = index;
    for (byte[] next : blocks) {
      if (left < next.length) {
        return Byte.toUnsignedInt(next[(int) left]);
      }
      left -= next.length;
    }
    return 0;
  }
}
