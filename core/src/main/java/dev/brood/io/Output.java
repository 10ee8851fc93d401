package dev.brood.io;

import dev.brood.internal.endpoint.Opener;
import dev.brood.internal.endpoint.Target;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * A target for a child's output, for {@code Command.stdout} and {@code Command.stderr}.
 *
 * <p>The streams and callbacks of one run are called on another thread, one call at a time, in the
 * order in which the output arrived. A slow one holds back its own run only. If one throws, the
 * tree is stopped and the run ends as {@code IO_FAILED}, with that exception as the cause.
 */
public final class Output {
  static {
    Opener.installForOutputs(
        new Opener<Target>() {
          @Override
          protected Target open(Object output) {
            return ((Output) output).target;
          }
        });
  }

  private final Target target;

  private Output(Target target) {
    this.target = target;
  }

  /** Keeps the output for the result, up to {@code Command.maxBuffer}. This is the default. */
  public static Output capture() {
    return new Output(new Target.Capture());
  }

  /**
   * Offers the output through {@code Subprocess.stdout()} or {@code Subprocess.stderr()}. The child
   * is held back while the caller does not read. The command must be begun with {@code start()}.
   */
  public static Output pipe() {
    return new Output(new Target.Pipe());
  }

  /**
   * The JVM's own stdout or stderr, whatever {@link System#out} was set to. As the only target it
   * goes to the child as a descriptor, so a child on a terminal sees that terminal.
   */
  public static Output inherit() {
    return new Output(new Target.Inherit());
  }

  /** Drops the output. */
  public static Output discard() {
    return new Output(new Target.Discard());
  }

  /**
   * Creates or empties a file and writes to it. A relative path is relative to the JVM's directory,
   * like any {@link Path}. As the only target it goes to the child as a descriptor, uncopied.
   * Several streams of a run may name the same file. If it cannot be opened, the run ends as {@code
   * START_FAILED}.
   */
  public static Output file(Path path) {
    return new Output(new Target.File(Objects.requireNonNull(path, "path"), false));
  }

  /** As {@link #file}, but writes after what the file already holds. */
  public static Output append(Path path) {
    return new Output(new Target.File(Objects.requireNonNull(path, "path"), true));
  }

  /** Writes to {@code stream} as the output arrives. The stream is flushed and left open. */
  public static Output to(OutputStream stream) {
    return new Output(new Target.Stream(Objects.requireNonNull(stream, "stream")));
  }

  /**
   * Calls {@code consumer} with each line, decoded in the command's charset and without its LF or
   * CR LF. A line of more characters than {@code Command.maxBuffer} ends the run as {@code
   * OUTPUT_LIMIT}.
   */
  public static Output lines(Consumer<String> consumer) {
    return new Output(new Target.Lines(Objects.requireNonNull(consumer, "consumer")));
  }
}
