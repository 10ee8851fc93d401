package dev.brood.internal.engine.linux;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import dev.brood.internal.plan.Environment;
import dev.brood.internal.plan.StartFailure;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The JVM's environment, copied once as bytes. A child's is then a list of pointers into that copy
 * and to its few changes, so nothing inherited is decoded or encoded for a start.
 */
@SuppressWarnings("restricted")
final class NativeEnvironment {
  private record Variable(String name, long address) {}

  private final Charset charset;
  private final List<Variable> inherited = new ArrayList<>();

  NativeEnvironment(Charset charset) throws StartFailure {
    this.charset = charset;
    long entries = memoryAt(Libc.symbol("environ").address()).get(JAVA_LONG, 0);
    for (long slot = entries; slot != 0; slot += JAVA_LONG.byteSize()) {
      long entry = memoryAt(slot).get(JAVA_LONG, 0);
      if (entry == 0) {
        break;
      }
      inherit(memoryAt(entry));
    }
    // A program that embeds the JVM can have its own copy of the variable, and libc's is then
    // unset.
    if (entries == 0 && !System.getenv().isEmpty()) {
      throw new StartFailure(null, "the program that embeds this JVM hides its environment");
    }
  }

  /** Returns the address of an {@code envp} array that lives as long as {@code arena}. */
  long allocate(Arena arena, Environment environment) {
    Map<String, Optional<String>> changes = environment.changes();
    long[] addresses = new long[inherited.size() + changes.size()];
    int count = 0;
    if (environment.inherits()) {
      for (Variable variable : inherited) {
        if (!changes.containsKey(variable.name())) {
          addresses[count++] = variable.address();
        }
      }
    }
    for (Map.Entry<String, Optional<String>> change : changes.entrySet()) {
      if (change.getValue().isPresent()) {
        String entry = change.getKey() + "=" + change.getValue().get();
        addresses[count++] = CStrings.allocate(arena, entry, charset);
      }
    }
    return CStrings.array(arena, addresses, count);
  }

  // Latin-1 maps each byte to one character and back.
  private void inherit(MemorySegment entry) {
    String bytes = entry.getString(0, StandardCharsets.ISO_8859_1);
    int equals = bytes.indexOf('=');
    if (equals > 0) {
      String name = new String(entry.asSlice(0, equals).toArray(JAVA_BYTE), charset);
      long copy = CStrings.allocate(Arena.global(), bytes, StandardCharsets.ISO_8859_1);
      inherited.add(new Variable(name, copy));
    }
  }

  private static MemorySegment memoryAt(long address) {
    return MemorySegment.ofAddress(address).reinterpret(Integer.MAX_VALUE);
  }
}
