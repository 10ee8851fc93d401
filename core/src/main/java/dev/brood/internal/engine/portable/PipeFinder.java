package dev.brood.internal.engine.portable;

import dev.brood.internal.engine.OwnDescriptors;
import dev.brood.internal.engine.ProcessTable;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Pipe;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the name of a pipe under /proc/self/fd, by public API alone. Java does not tell a channel's
 * descriptor, but Linux lists the descriptors that an epoll instance watches: so the pipe is shown
 * for a moment to a selector that watches nothing else.
 */
final class PipeFinder {
  private static final int ATTEMPTS = 3;

  private final Selector selector;
  private final String info;
  private final Set<String> selectorsOwn;

  private PipeFinder(Selector selector, String epoll) throws IOException {
    this.selector = selector;
    this.info = "/proc/self/fdinfo/" + epoll;
    this.selectorsOwn = watched();
  }

  /** Returns a finder that has been seen to work, or null if this system allows none. */
  static @Nullable PipeFinder open() {
    // An attempt fails if another thread opens a selector at the same moment.
    for (int attempt = 0; attempt < ATTEMPTS && ProcessTable.SYSTEM.isDetailed(); attempt++) {
      Selector selector = null;
      try {
        Set<String> before = epollDescriptors();
        selector = Selector.open();
        PipeFinder finder = new PipeFinder(selector, onlyNew(epollDescriptors(), before));
        finder.tryOut();
        return finder;
      } catch (IOException e) {
        if (selector != null) {
          Closing.quietly(selector);
        }
      }
    }
    return null;
  }

  /** Returns a name that is good while the pipe's source is open. */
  synchronized File nameOf(Pipe pipe) throws IOException {
    pipe.source().configureBlocking(false);
    SelectionKey key = pipe.source().register(selector, SelectionKey.OP_READ);
    try {
      selector.selectNow();
      return new File(OwnDescriptors.FOLDER, onlyNew(watched(), selectorsOwn));
    } finally {
      key.cancel();
      selector.selectNow();
      pipe.source().configureBlocking(true);
    }
  }

  private void tryOut() throws IOException {
    Pipe pipe = Pipe.open();
    try {
      new FileInputStream(nameOf(pipe)).close();
    } finally {
      Closing.quietly(pipe.source());
      Closing.quietly(pipe.sink());
    }
  }

  private Set<String> watched() throws IOException {
    String text;
    try (InputStream in = new FileInputStream(info)) {
      text = new String(in.readNBytes(4096), StandardCharsets.ISO_8859_1);
    }
    Set<String> descriptors = new HashSet<>();
    for (int at = text.indexOf("tfd:"); at >= 0; at = text.indexOf("tfd:", at + 1)) {
      int end = text.indexOf("events:", at);
      descriptors.add(text.substring(at + "tfd:".length(), end < 0 ? text.length() : end).strip());
    }
    return descriptors;
  }

  private static Set<String> epollDescriptors() {
    return OwnDescriptors.linkedTo(Path.of("anon_inode:[eventpoll]"));
  }

  private static String onlyNew(Set<String> now, Set<String> before) throws IOException {
    now.removeAll(before);
    if (now.size() != 1) {
      throw new IOException("/proc shows " + now.size() + " new descriptors in place of one");
    }
    return now.iterator().next();
  }
}
