package dev.brood.internal.plan;

import static dev.brood.internal.text.Printable.quoted;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.brood.internal.endpoint.Source;
import dev.brood.internal.endpoint.Target;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;

/**
 * The files that one run reads and writes. A file that several streams write is emptied once and
 * then appended to by each, so that none overwrites another.
 */
public final class RunFiles {
  private static final int TYPE_BITS = 0170000;
  private static final int FIFO = 0010000;
  private static final int MOST_LINKS = 40;

  private final List<Path> inputs = new ArrayList<>();
  private final List<Target.File> outputs = new ArrayList<>();
  private boolean mergesAcrossStages;

  RunFiles(List<Route> routes, List<Target> interleaved) {
    for (Route route : routes) {
      collect(route);
    }
    collect(interleaved);
    for (Path input : inputs) {
      if (Files.isRegularFile(input) && writersOf(input) > 0) {
        throw new IllegalStateException(
            "The file " + quoted(input.toString()) + " is both input and output of one run");
      }
    }
  }

  /** Returns whether a child can be handed the file. Opening a FIFO waits for its other end. */
  static boolean opensAtOnce(Path path) {
    if (!path.getFileSystem().equals(FileSystems.getDefault())) {
      return false;
    }
    return !isFifo(path) && isText(path);
  }

  /** Makes sure that the inputs can be read, and only then creates or empties the outputs. */
  public void prepare() throws StartFailure {
    for (Path input : inputs) {
      String what = "cannot read " + quoted(input.toString());
      if (Files.isDirectory(input)) {
        throw new StartFailure(Errno.EISDIR, what + ": " + Errno.EISDIR.describe());
      }
      try {
        if (!isFifo(input)) {
          Files.newInputStream(input).close();
        }
      } catch (IOException e) {
        throw StartFailure.of(what, e);
      }
    }
    // All are tried before any is emptied, so that a start which fails here loses nothing.
    for (Target.File output : outputs) {
      create(output.path(), false);
    }
    for (Target.File output : outputs) {
      if (!output.append()) {
        create(output.path(), true);
      }
    }
  }

  // Appending would keep a child from seeking, as ffmpeg does, so a lone writer does not append.
  Descriptor.Mode modeOf(Target.File file) {
    boolean shared = mergesAcrossStages || writersOf(file.path()) > 1;
    return file.append() || shared ? Descriptor.Mode.APPEND : Descriptor.Mode.REPLACE;
  }

  private static void create(Path path, boolean empty) throws StartFailure {
    try {
      if (!isFifo(path)) {
        Files.newOutputStream(path, CREATE, WRITE, empty ? TRUNCATE_EXISTING : APPEND).close();
      }
    } catch (IOException e) {
      throw StartFailure.of("cannot write " + quoted(path.toString()), e);
    }
  }

  private void collect(Route route) {
    if (route instanceof Route.From from) {
      for (Source source : from.sources()) {
        if (source.origin() instanceof Source.File file) {
          inputs.add(file.path());
        }
      }
    } else if (route instanceof Route.To to) {
      collect(to.targets());
    } else if (route instanceof Route.Merged merged && merged.stagesAhead() != 0) {
      mergesAcrossStages = true;
    }
  }

  private void collect(List<Target> targets) {
    for (Target target : targets) {
      if (target.destination() instanceof Target.File file) {
        outputs.add(file);
      }
    }
  }

  private long writersOf(Path path) {
    return outputs.stream().filter(output -> isSame(output.path(), path)).count();
  }

  private static boolean isSame(Path first, Path second) {
    try {
      return Files.isSameFile(first, second);
    } catch (IOException missing) {
      return placeOf(first).equals(placeOf(second));
    }
  }

  /** Returns where a file that may not exist yet would be created, through any links. */
  private static Path placeOf(Path path) {
    Path place = path.toAbsolutePath();
    try {
      for (int links = 0; links < MOST_LINKS && Files.isSymbolicLink(place); links++) {
        place = place.resolveSibling(Files.readSymbolicLink(place));
      }
      Path parent = place.getParent();
      return parent == null ? place : parent.toRealPath().resolve(place.getFileName());
    } catch (IOException cannotBeCreated) {
      return place;
    }
  }

  private static boolean isFifo(Path path) {
    try {
      return Files.readAttributes(path, BasicFileAttributes.class).isOther()
          && Files.getAttribute(path, "unix:mode") instanceof Integer mode
          && (mode & TYPE_BITS) == FIFO;
    } catch (IOException | UnsupportedOperationException e) {
      return false; // Opening it will say what is wrong.
    }
  }

  private static boolean isText(Path path) {
    return path.toString().indexOf('\ufffd') < 0;
  }
}
