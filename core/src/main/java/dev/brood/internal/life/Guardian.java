package dev.brood.internal.life;

import dev.brood.internal.engine.ByteSink;
import dev.brood.internal.engine.Engine;
import dev.brood.internal.engine.Pipe;
import dev.brood.internal.engine.PipeReader;
import dev.brood.internal.engine.PipeWriter;
import dev.brood.internal.plan.Descriptor;
import dev.brood.internal.plan.Environment;
import dev.brood.internal.plan.Launch;
import dev.brood.internal.text.Printable;
import dev.brood.internal.thread.Clock;
import dev.brood.internal.thread.Threads;
import dev.brood.os.Capability;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one small shell beside the JVM, which ends the trees of the live runs if the JVM dies with
 * no time to do so. Until then it only blocks on a pipe, so a run costs it nothing.
 *
 * <p>It is nobody's child, in a session of its own, so that it survives whatever takes the JVM, its
 * group or its tree. It has no mark and none of the JVM's streams.
 */
final class Guardian {
  private static final String PROPERTY = "brood.guardian";
  private static final String SHELL = "/bin/sh";
  private static final String PATH = "/usr/bin:/bin";

  /** Keeps a guardian that dies as it starts from being started without pause. */
  private static final Duration BEFORE_REPLACING = Duration.ofMillis(500);

  // ProcessBuilder can give a child no file to read but stdin, so the table comes as stderr.
  private static final String START =
      "exec 3</proc/self/fd/2 2>/dev/null 4<&0; setsid /bin/sh -c \"$1\" \"$0\" <&4 4<&- &";

  private static volatile @Nullable RunTable table;
  private static volatile boolean settled;
  private static @Nullable PipeReader heartbeat;
  private static @Nullable PipeWriter lifeline;
  private static boolean exiting;

  private Guardian() {}

  static void requireValidSetting() {
    String wanted = System.getProperty(PROPERTY, "on");
    if (!wanted.equals("on") && !wanted.equals("off")) {
      throw new IllegalStateException(
          PROPERTY + " must be on or off, not " + Printable.quoted(wanted));
    }
  }

  /** Returns whether this JVM is to have a guardian, and can. */
  static boolean isPossible(Engine engine) {
    return System.getProperty(PROPERTY, "on").equals("on")
        && engine.capabilities().contains(Capability.ORPHAN_TRACKING)
        && engine.capabilities().contains(Capability.KERNEL_PIPES)
        && new File(SHELL).canExecute()
        && isInstalled("setsid")
        && isInstalled("grep");
  }

  /** Starts the guardian on first need. If that fails the run goes on, and the next tries again. */
  static void ensureStarted(EngineChoice choice) {
    if (!settled) {
      startIfMissing(choice);
    }
  }

  /** Notes a stage that is about to be started, and returns null if it cannot be guarded. */
  static RunTable.@Nullable Entry guard(StageRun stage) {
    RunTable current = table;
    try {
      return current == null ? null : current.add(stage.mark, stage.stage.lifetime());
    } catch (IOException noRoom) {
      return null;
    }
  }

  /** Stops watching the guardian, since a thread that waits for it would delay the JVM's exit. */
  static synchronized void prepareForExit() {
    exiting = true;
    if (heartbeat != null) {
      heartbeat.close();
    }
  }

  private static synchronized void startIfMissing(EngineChoice choice) {
    try {
      if (!settled && choice.capabilities().contains(Capability.GUARDIAN)) {
        RunTable current = table;
        current = current != null ? current : RunTable.create();
        table = current;
        spawn(choice.engine(), current);
      }
      settled = true;
    } catch (IOException likelyOutOfDescriptors) {
      // Then the run will most likely fail too, and say why.
    }
  }

  private static void spawn(Engine engine, RunTable runs) throws IOException {
    List<Pipe> pipes = new ArrayList<>();
    try {
      pipes.add(engine.newPipe());
      pipes.add(engine.newPipe());
      engine.spawn(launch(runs), pipes, status -> {}).release();
      lifeline = pipes.get(0).writer();
      if (!exiting) {
        heartbeat = pipes.get(1).reader(new Pulse());
        heartbeat.start();
      }
    } finally {
      pipes.forEach(Pipe::release);
    }
  }

  private static Launch launch(RunTable runs) throws IOException {
    String script;
    try (InputStream in = Guardian.class.getResourceAsStream("guardian.sh")) {
      if (in == null) {
        throw new IOException("guardian.sh is missing from Brood's jar");
      }
      script = new String(in.readAllBytes(), StandardCharsets.US_ASCII);
    }
    // The script is in a variable, so that ps shows one short line.
    return new Launch(
        SHELL,
        List.of(
            SHELL,
            "-c",
            START,
            "brood-guardian-of-" + ProcessHandle.current().pid(),
            "eval \"$SCRIPT\""),
        "/",
        true,
        new Environment(false, Map.of("PATH", Optional.of(PATH), "SCRIPT", Optional.of(script))),
        List.of(
            new Descriptor.ReadEnd(0),
            new Descriptor.WriteEnd(1),
            new Descriptor.File(runs.name(), Descriptor.Mode.APPEND)));
  }

  private static synchronized void replace() {
    if (!exiting && lifeline != null) {
      lifeline.close();
      lifeline = null;
      settled = false;
      startIfMissing(EngineChoice.get());
    }
  }

  private static boolean isInstalled(String program) {
    return new File("/usr/bin", program).canExecute() || new File("/bin", program).canExecute();
  }

  /** The guardian writes nothing, so all that can come is the end of its pipe, with its death. */
  private static final class Pulse implements ByteSink {
    private volatile boolean unreadable;

    @Override
    public boolean wantsMore() {
      return true;
    }

    @Override
    public void accept(ByteBuffer chunk) {}

    // It may well be alive, and would take the closing of its lifeline for the JVM's death.
    @Override
    public void fail(IOException failure) {
      unreadable = true;
    }

    @Override
    public void end(boolean heldOpen) {
      if (!unreadable) {
        Future<?> unused =
            Clock.DEADLINES.after(
                BEFORE_REPLACING, () -> Threads.blocking().execute(Guardian::replace));
      }
    }
  }
}
