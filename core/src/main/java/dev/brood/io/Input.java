package dev.brood.io;

import dev.brood.internal.endpoint.Opener;
import dev.brood.internal.endpoint.Source;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Objects;

/**
 * A source of a child's input, for {@code Command.stdin}. A child that exits without reading all of
 * its input has not failed for that.
 */
public final class Input {
  static {
    Opener.installForInputs(
        new Opener<Source>() {
          @Override
          protected Source open(Object input) {
            return ((Input) input).source;
          }
        });
  }

  private final Source source;

  private Input(Source source) {
    this.source = source;
  }

  /**
   * What the caller writes to {@code Subprocess.stdin()}, until that is closed. It must be the only
   * source, and the command must be begun with {@code start()}.
   */
  public static Input pipe() {
    return new Input(new Source.Pipe());
  }

  /** The JVM's own stdin. As the only source it goes to the child as a descriptor, uncopied. */
  public static Input inherit() {
    return new Input(new Source.Inherit());
  }

  /**
   * The content of a file. A relative path is relative to the JVM's directory, like any {@link
   * Path}. As the only source it goes to the child as a descriptor, uncopied. If it cannot be
   * opened, the run ends as {@code START_FAILED}.
   */
  public static Input file(Path path) {
    return new Input(new Source.File(Objects.requireNonNull(path, "path")));
  }

  /**
   * What can be read from {@code stream}, passed on as it arrives. The stream is read on another
   * thread and left open. If the run ends first, that thread is interrupted and not waited for. If
   * reading throws, the tree is stopped and the run ends as {@code IO_FAILED}.
   */
  public static Input from(InputStream stream) {
    return new Input(new Source.Stream(Objects.requireNonNull(stream, "stream")));
  }
}
