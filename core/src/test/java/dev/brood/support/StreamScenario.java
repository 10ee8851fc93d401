package dev.brood.support;

import dev.brood.Command;
import dev.brood.Subprocess;
import dev.brood.event.Verbose;
import dev.brood.io.Input;
import dev.brood.io.Link;
import dev.brood.io.Output;
import dev.brood.io.Port;
import dev.brood.io.Transform;
import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** What a {@link ChildJvm} does with streams and logs. The first argument is a script. */
public enum StreamScenario {
  /** Runs the script with default settings, and prints the outcome or the refusal. */
  DEFAULT_LOG,
  /** Runs the script with {@link Verbose#NONE}. */
  NO_LOG,
  /** Runs the script with {@link Verbose#FULL} and a formatter that changes nothing. */
  FORMATTED_LOG,
  /** Shows the script's stdout and stderr on the JVM's own, with prefixes, and captures stdout. */
  PREFIXED,
  /** Runs the script with all three streams inherited and a listener that prints its lines. */
  INHERITED,
  /** Runs the script with descriptors 3 and 4 inherited, or prints the refusal. */
  INHERITED_EXTRAS,
  /** Unpacks the script's output for a target, and prints the size. */
  UNPACK_FOR_TARGET,
  /** Unpacks the script's output on a link, and prints the size. */
  UNPACK_ON_LINK,
  /** Unpacks the script's output as the input of another run, and prints the size. */
  UNPACK_INPUT,
  /** Unpacks the script's output for an open pipe, and prints the size. */
  UNPACK_FOR_PIPE,
  /** Unpacks the script's output as a stream of items, and prints the size. */
  UNPACK_AS_ITEMS;

  public static void main(String[] args) throws IOException {
    try {
      System.out.println(valueOf(args[0]).play(Command.of("sh", "-c", args[1]).unchecked()));
    } catch (IllegalStateException | UnsupportedOperationException refusal) {
      System.out.println(refusal);
    }
  }

  private Object play(Command command) throws IOException {
    Transform<byte[], byte[]> unpack = Transform.readThrough(GZIPInputStream::new);
    Command count = Command.of("wc", "-c");
    return switch (this) {
      case DEFAULT_LOG -> command.run().outcome();
      case NO_LOG -> command.verbose(Verbose.NONE).run().outcome();
      case FORMATTED_LOG ->
          command.verbose(Verbose.FULL.formattedBy((event, line) -> line)).run().outcome();
      case PREFIXED ->
          command
              .stdout(Output.inherit().prefixed("out| "), Output.capture())
              .stderr(Output.inherit().prefixed("err| "))
              .run()
              .stdoutLines();
      case INHERITED ->
          command
              .stdin(Input.inherit())
              .stdout(Output.inherit())
              .stderr(Output.inherit())
              .verbose(Verbose.NONE.showing(Port.ALL))
              .run()
              .outcome();
      case INHERITED_EXTRAS ->
          command
              .input(Port.of(3), Input.inherit())
              .output(Port.of(4), Output.inherit())
              .run()
              .outcome();
      case UNPACK_FOR_TARGET -> {
        AtomicLong size = new AtomicLong();
        command.stdout(Output.each(unpack, chunk -> size.addAndGet(chunk.length))).run();
        yield size;
      }
      case UNPACK_ON_LINK ->
          command.pipe(count, Link.from(Port.STDOUT).through(unpack)).run().stdout();
      case UNPACK_INPUT ->
          count.stdin(Input.bytes(command.run().stdoutBytes()).through(unpack)).run().stdout();
      case UNPACK_FOR_PIPE -> {
        try (Subprocess child = command.stdout(Output.pipe().through(unpack)).start()) {
          yield child.stdout().transferTo(OutputStream.nullOutputStream());
        }
      }
      case UNPACK_AS_ITEMS -> {
        try (Stream<byte[]> chunks = command.stream(Port.STDOUT, unpack)) {
          yield chunks.mapToLong(chunk -> chunk.length).sum();
        }
      }
    };
  }
}
