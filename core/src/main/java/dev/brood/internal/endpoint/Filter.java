package dev.brood.internal.endpoint;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A {@code Transform} from bytes to bytes, as this package can name it. */
public interface Filter {
  /** Begins one stream. The charset and the limit on a line are the command's. */
  Open open(Consumer<byte[]> downstream, Charset charset, int lineLimit) throws IOException;

  /** If this splits lines, returns the filter that cuts an output into whole lines for it. */
  @Nullable Filter lineAligner();

  /** A filter at work on one stream. */
  interface Open {
    /** Takes a chunk. */
    void accept(byte[] chunk) throws IOException;

    /** Takes the end. */
    void finish() throws IOException;

    /** Frees what it holds, on any thread, when no end will come. */
    void abort();
  }
}
