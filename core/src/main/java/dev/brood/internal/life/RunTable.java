package dev.brood.internal.life;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.nio.file.attribute.PosixFilePermission.OWNER_READ;
import static java.nio.file.attribute.PosixFilePermission.OWNER_WRITE;

import dev.brood.internal.engine.OwnDescriptors;
import dev.brood.internal.engine.ProcessTable;
import dev.brood.internal.plan.Lifetime;
import dev.brood.internal.plan.Mark;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;

/**
 * The live stages, in a file that the guardian reads when the JVM has died. The file is mapped, so
 * an entry costs no system call, and it has no name, so it cannot be left behind.
 *
 * <p>A stage is one line of fixed width: {@code STATE MARK SIGNAL GRACE PID FROM TO}. The state is
 * written last, since the JVM may die at any byte: blank for a free line, {@code ?} once the line
 * is good up to the grace period, {@code +} once all is. The child started between the last two,
 * which like the grace period are in hundredths of a second.
 */
final class RunTable {
  private static final int LINE_BYTES = 128;
  private static final int LINES_IN_A_PAGE = 32;
  private static final long NANOS_IN_A_TICK = 10_000_000;
  private static final String BLANK_LINE = " ".repeat(LINE_BYTES - 1) + "\n";

  private final RandomAccessFile file;
  private final Path name;
  private final long ticksAtZero = ProcessTable.SYSTEM.now() - System.nanoTime() / NANOS_IN_A_TICK;
  private final Deque<ByteBuffer> free = new ArrayDeque<>();

  private RunTable(RandomAccessFile file, Path name) {
    this.file = file;
    this.name = name;
  }

  static RunTable create() throws IOException {
    // In memory if possible: a page of a disk faults anew after each write-back.
    Path shared = Path.of("/dev/shm");
    Path folder = Files.isWritable(shared) ? shared : Path.of(System.getProperty("java.io.tmpdir"));
    Path path = folder.toRealPath().resolve("brood-" + Mark.next().token());
    Files.createFile(path, PosixFilePermissions.asFileAttribute(Set.of(OWNER_READ, OWNER_WRITE)));
    try {
      RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw");
      try {
        return new RunTable(file, descriptorOf(path));
      } catch (IOException e) {
        file.close();
        throw e;
      }
    } finally {
      Files.delete(path);
    }
  }

  /** Returns a name by which this JVM can open the table. */
  Path name() {
    return name;
  }

  /** Adds a stage that is about to be started. */
  synchronized Entry add(Mark mark, Lifetime lifetime) throws IOException {
    if (free.isEmpty()) {
      grow();
    }
    long grace = lifetime.grace().toNanos() / NANOS_IN_A_TICK;
    Entry entry = new Entry(free.pop());
    entry.append(" " + mark.token() + " " + lifetime.killSignal().number() + " " + grace, '?');
    return entry;
  }

  private void grow() throws IOException {
    byte[] page = BLANK_LINE.repeat(LINES_IN_A_PAGE).getBytes(StandardCharsets.US_ASCII);
    long end = file.length() / page.length * page.length;
    // Written first: a full disk is then an exception, and not a fault in the mapping.
    file.seek(end);
    file.write(page);
    // A channel of its own, since an interrupt would close it, and with it the file.
    boolean interrupted = Thread.interrupted();
    try (FileChannel channel = FileChannel.open(name, READ, WRITE)) {
      ByteBuffer mapped = channel.map(FileChannel.MapMode.READ_WRITE, end, page.length);
      for (int line = 0; line < LINES_IN_A_PAGE; line++) {
        free.add(mapped.slice(line * LINE_BYTES, LINE_BYTES));
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private synchronized void release(ByteBuffer line) {
    free.push(line);
  }

  private long ticksNow() {
    return ticksAtZero + System.nanoTime() / NANOS_IN_A_TICK;
  }

  private static Path descriptorOf(Path path) throws IOException {
    return OwnDescriptors.linkedTo(path).stream()
        .findAny()
        .map(OwnDescriptors.FOLDER.toPath()::resolve)
        .orElseThrow(() -> new IOException("/proc does not show the table of runs"));
  }

  /** One stage's line. Its calls come one after another. */
  final class Entry {
    /** Each of the clocks is rounded down to a tick. */
    private static final int SLACK_TICKS = 2;

    private static final byte[] BLANK = BLANK_LINE.getBytes(StandardCharsets.US_ASCII);

    private final ByteBuffer line;
    private final long added = ticksNow();

    private Entry(ByteBuffer line) {
      this.line = line.position(1);
    }

    void started(long pid) {
      append(" " + pid + " " + (added - SLACK_TICKS) + " " + (ticksNow() + SLACK_TICKS), '+');
    }

    void remove() {
      line.put(0, (byte) ' ');
      VarHandle.storeStoreFence();
      line.put(0, BLANK);
      release(line);
    }

    private void append(String fields, char state) {
      line.put(fields.getBytes(StandardCharsets.US_ASCII));
      VarHandle.storeStoreFence();
      line.put(0, (byte) state);
    }
  }
}
