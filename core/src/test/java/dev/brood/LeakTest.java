package dev.brood;

import static dev.brood.support.Sandbox.PARENT_OF_SLEEPER;
import static dev.brood.support.Sandbox.SLEEPER;
import static dev.brood.support.Waiting.NEVER;
import static dev.brood.support.Waiting.eventually;
import static dev.brood.support.Waiting.until;
import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.io.Input;
import dev.brood.io.Output;
import dev.brood.os.Capability;
import dev.brood.result.Result;
import dev.brood.support.ChildJvm;
import dev.brood.support.Pids;
import dev.brood.support.Sandbox;
import dev.brood.support.Scenario;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** No descriptor, zombie or thread remains, however a run ends. */
class LeakTest {
  private static final Duration MOMENT = Duration.ofMillis(10);
  private static final int SHARED_THREADS = 4;

  @RegisterExtension final Sandbox sandbox = new Sandbox();

  enum Ending {
    SUCCESS,
    BAD_EXIT_WITH_UNREAD_INPUT,
    PIPELINE,
    FILES,
    STREAMS,
    MISSING_PROGRAM,
    MISSING_INTERPRETER,
    MISSING_DIRECTORY,
    UNOPENABLE_FILE,
    STAGE_THAT_CANNOT_START,
    TIMEOUT,
    OUTPUT_LIMIT,
    THROWING_CALLBACK,
    CANCEL,
    INTERRUPT,
    CLOSE_WITH_OPEN_PIPES,
    AWAIT_WITH_UNUSED_PIPES,
    NEVER_AWAITED,
    ABANDONED_LINES,
    HELD_OPEN
  }

  @ParameterizedTest
  @EnumSource
  void noDescriptorOrChildRemains(Ending ending) throws Exception {
    sandbox.executable("broken", "#!/no/such/interpreter\n");
    // What Brood opens once and shares between runs is opened by the first.
    List<Object> kept = new ArrayList<>(List.of(play(ending)));
    Set<String> descriptors = descriptors();
    List<ProcessHandle> children = ProcessHandle.current().children().toList();

    // Keeping the handles stops the garbage collector from closing what Brood forgot.
    for (int i = 0; i < 4; i++) {
      kept.add(play(ending));
    }

    try {
      eventually(() -> assertThat(descriptors()).isSubsetOf(descriptors));
      eventually(() -> assertThat(ProcessHandle.current().children()).isSubsetOf(children));
    } finally {
      Reference.reachabilityFence(kept);
    }
  }

  @Test
  void threadsAreNamedDaemonsAndOnlyAFewStay() throws Exception {
    sandbox.executable("broken", "#!/no/such/interpreter\n");
    Set<Thread> before = Thread.getAllStackTraces().keySet();

    for (Ending ending : Ending.values()) {
      for (int i = 0; i <= SHARED_THREADS; i++) {
        assertThat(play(ending)).isNotNull();
      }
    }

    assertThat(Thread.getAllStackTraces().keySet())
        .filteredOn(thread -> !before.contains(thread))
        .allMatch(Thread::isDaemon)
        .extracting(Thread::getName)
        .allMatch(name -> name.startsWith("brood-") || name.startsWith("process reaper"));
    eventually(() -> assertThat(broodThreads()).hasSizeLessThanOrEqualTo(SHARED_THREADS));
  }

  @Test
  void liveChildrenShareThreadsWhereTheEngineCan() {
    int children = 60;
    int before = broodThreads().size();

    for (int i = 0; i < children; i++) {
      sandbox.start(sandbox.sh(SLEEPER).timeout(NEVER));
    }

    boolean shared = Brood.capabilities().contains(Capability.SHARED_THREADS);
    assertThat(broodThreads().size() - before)
        .isLessThanOrEqualTo(SHARED_THREADS + (shared ? 0 : 3 * children));
  }

  @Test
  void noTemporaryFileRemains() throws Exception {
    Path temporary = Files.createDirectory(sandbox.path("tmp"));

    new ChildJvm(sandbox, Scenario.PIPELINE).with("-Djava.io.tmpdir=" + temporary).run();

    assertThat(temporary).isEmptyDirectory();
  }

  @Test
  void runningOutOfDescriptorsFailsAStartAndLeavesTheOtherRunsStoppable() throws Exception {
    ChildJvm jvm =
        new ChildJvm(sandbox, Scenario.START_UNTIL_REFUSED, "sh", "-c", PARENT_OF_SLEEPER);

    assertThat(jvm.through("sh", "-c", "ulimit -n 64 && exec \"$@\"", "sh").run())
        .containsExactly("START_FAILED EMFILE", "recovered");
    assertThat(sandbox.pids()).isNotEmpty().allMatch(Pids::isGone);
  }

  @Test
  void finishedRunIsNotKeptAliveByItsTimeout() {
    WeakReference<Result> result = new WeakReference<>(Command.of("true").timeout(NEVER).run());
    // A shared thread may still refer to the last run that it served.
    Command.of("true").timeout(NEVER).run();

    until(
        "the result is collected",
        () -> {
          System.gc();
          return result.refersTo(null);
        });
  }

  /** Plays one run to the ending, and returns what a caller would be left with. */
  private Object play(Ending ending) throws IOException {
    Command cat = Command.of("cat").unchecked();
    Command sleep = sandbox.sh("exec sleep 300").unchecked();
    Command broken = Command.of(sandbox.path("broken").toString()).unchecked();
    Input in = Input.file(sandbox.path("broken"));
    Output out = Output.file(sandbox.path("out"));
    Output sink = Output.to(OutputStream.nullOutputStream());
    return switch (ending) {
      case SUCCESS -> cat.input("x").timeout(NEVER).run();
      case BAD_EXIT_WITH_UNREAD_INPUT -> failing(sandbox.sh("exit 3").input(new byte[1 << 20]));
      case PIPELINE -> Brood.command("yes | cat | head -n1").mergeStderr().run();
      case FILES -> cat.stdin(in).stdout(out).stderr(out).run();
      case STREAMS -> cat.stdin(in, in).stdout(out, sink).stderr(Output.discard()).run();
      case MISSING_PROGRAM -> failing(Command.of("no-such-program").stdin(in).stdout(out));
      case MISSING_INTERPRETER -> failing(broken.stdin(in, in).stdout(out, sink));
      case MISSING_DIRECTORY -> failing(cat.cwd(sandbox.path("missing")).input("x"));
      case UNOPENABLE_FILE ->
          failing(cat.stdin(in).stdout(out).stderr(Output.file(sandbox.path("missing/err"))));
      case STAGE_THAT_CANNOT_START -> failing(sleep.pipe(broken).pipe(cat).input("x"));
      case TIMEOUT -> failing(sleep.input(new byte[1 << 20]).timeout(MOMENT));
      case OUTPUT_LIMIT -> failing(Command.of("yes").maxBuffer(10));
      case THROWING_CALLBACK -> failing(Command.of("yes").stdout(Output.lines(Integer::parseInt)));
      case CANCEL -> sleep.runAsync().cancel(true);
      case INTERRUPT -> {
        Subprocess child = sleep.start();
        Thread.currentThread().interrupt();
        yield List.of(child, child.await(), Thread.interrupted());
      }
      case CLOSE_WITH_OPEN_PIPES -> {
        Subprocess child = withPipes(Command.of("yes")).start();
        child.close();
        yield child;
      }
      case AWAIT_WITH_UNUSED_PIPES -> {
        Subprocess child = withPipes(Command.of("echo")).start();
        yield List.of(child, child.await());
      }
      case NEVER_AWAITED -> Command.of("echo").start();
      case ABANDONED_LINES -> {
        try (Stream<String> lines = Command.of("yes").lines()) {
          yield List.of(lines, lines.findFirst());
        }
      }
      case HELD_OPEN -> sandbox.sh("sleep 0.1 &").linger(Duration.ZERO).run();
    };
  }

  private static Result failing(Command command) {
    Result result = command.unchecked().run();
    assertThat(result.failed()).isTrue();
    return result;
  }

  private static Command withPipes(Command command) {
    return command.stdin(Input.pipe()).stdout(Output.pipe()).stderr(Output.pipe());
  }

  /** Each open descriptor with what it refers to, since numbers are reused. */
  private static Set<String> descriptors() {
    Set<String> open = new HashSet<>();
    for (File descriptor : new File("/proc/self/fd").listFiles()) {
      try {
        open.add(descriptor.getName() + " " + Files.readSymbolicLink(descriptor.toPath()));
      } catch (IOException closed) {
        // It was closed after the listing, as the listing's own descriptor always is.
      }
    }
    // Class loading and test reports open files at times of their own.
    open.removeIf(entry -> entry.endsWith(".jar") || entry.contains("surefire"));
    return open;
  }

  private static List<String> broodThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .map(Thread::getName)
        .filter(name -> name.startsWith("brood-"))
        .toList();
  }
}
