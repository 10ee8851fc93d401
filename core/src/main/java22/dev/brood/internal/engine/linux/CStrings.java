package dev.brood.internal.engine.linux;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.charset.Charset;
import java.util.List;

/** Lays out C's strings and its arrays of them. An arena's memory is zeroed, which ends both. */
final class CStrings {
  private CStrings() {}

  /** Returns the address of a copy of {@code text}. */
  static long allocate(Arena arena, String text, Charset charset) {
    byte[] bytes = text.getBytes(charset);
    MemorySegment copy = arena.allocate(bytes.length + 1L);
    MemorySegment.copy(bytes, 0, copy, JAVA_BYTE, 0, bytes.length);
    return copy.address();
  }

  /** Returns the address of an array of copies of {@code texts}. */
  static long array(Arena arena, List<String> texts, Charset charset) {
    long[] addresses = new long[texts.size()];
    for (int i = 0; i < addresses.length; i++) {
      addresses[i] = allocate(arena, texts.get(i), charset);
    }
    return array(arena, addresses, addresses.length);
  }

  /** Returns the address of an array of the first {@code count} addresses. */
  static long array(Arena arena, long[] addresses, int count) {
    MemorySegment array = arena.allocate(JAVA_LONG, count + 1L);
    MemorySegment.copy(addresses, 0, array, JAVA_LONG, 0, count);
    return array.address();
  }
}
