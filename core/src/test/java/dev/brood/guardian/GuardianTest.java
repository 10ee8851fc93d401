package dev.brood.guardian;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.Brood;
import dev.brood.Command;
import dev.brood.support.Pids;
import dev.brood.support.Programs;
import dev.brood.support.Sandbox;
import dev.brood.support.Waiting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The JVMs here are started without Brood, so that nothing but their guardian can tidy up. */
class GuardianTest {
  private static final String SCATTERED =
      "echo $$ >>pids; env -i sleep 300 & echo $! >>pids; (sleep 300 & echo $! >>pids);"
          + " setsid sleep 300 & echo $! >>pids; wait";

  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void sigkillOfTheJvmEndsTheWholeTreeAndThenTheGuardian() throws Exception {
    Process jvm = start("on", "live", SCATTERED);
    List<Long> tree = sandbox.awaitPids(4);
    long guardian = awaitGuardianOf(jvm);

    jvm.toHandle().destroyForcibly();

    awaitGone(tree);
    awaitGone(List.of(guardian));
  }

  @Test
  void haltEndsManyRunsThoughTheyShedTheirMarksAndIgnoreTheSignal() throws Exception {
    Process jvm = start("on", "many", "trap '' TERM; echo $$ >>pids; exec env -i sleep 300");
    List<Long> children = sandbox.awaitSleepers(70);

    jvm.getOutputStream().close();

    awaitGone(children);
  }

  @Test
  void aKillOfTheJvmsGroupDoesNotTakeTheGuardian() throws Exception {
    Process jvm = start("on", "live", "setsid sleep 300 & echo $! >>pids; wait");
    List<Long> escaped = sandbox.awaitSleepers(1);
    awaitGuardianOf(jvm);
    assertThat(Pids.status(jvm.pid(), "NSpgid")).isEqualTo(Long.toString(jvm.pid()));

    Command.shell("kill -KILL -{}", jvm.pid()).run();

    awaitGone(escaped);
  }

  @Test
  void eachRunGetsItsOwnSignalAndGracePeriod() throws Exception {
    String tidy = "trap 'sleep 1; : >tidied; exit' USR1; sleep 300 & echo $$ >>pids; wait";
    Process jvm = start("on", "patiently", tidy, "live", "trap '' TERM; " + Sandbox.SLEEPER);
    List<Long> children = sandbox.awaitPids(2);

    jvm.toHandle().destroyForcibly();

    awaitGone(children);
    assertThat(sandbox.path("tidied")).exists();
  }

  @Test
  void aDaemonOfARunThatEndedByItselfIsLeftAlone() throws Exception {
    String daemon = "sleep 300 >/dev/null 2>&1 & echo $! >>pids";
    Process jvm = start("on", "finish", daemon, "live", Sandbox.SLEEPER);
    List<Long> pids = sandbox.awaitSleepers(2);
    long guardian = awaitGuardianOf(jvm);

    jvm.toHandle().destroyForcibly();

    awaitGone(List.of(pids.get(1), guardian));
    assertThat(Pids.isGone(pids.get(0))).isFalse();
  }

  @Test
  void aGuardianThatDiesIsReplaced() throws Exception {
    Process jvm = start("on", "live", Sandbox.SLEEPER);
    List<Long> child = sandbox.awaitSleepers(1);
    long first = awaitGuardianOf(jvm);

    ProcessHandle.of(first).orElseThrow().destroyForcibly();
    awaitGone(List.of(first));
    awaitGuardianOf(jvm);
    assertThat(Pids.isGone(child.get(0))).isFalse();
    jvm.toHandle().destroyForcibly();

    awaitGone(child);
  }

  @Test
  void theGuardianHoldsNoneOfTheJvmsStreamsAndItsTableHasNoName() throws Exception {
    Process jvm = start("on", "live", Sandbox.SLEEPER);
    long guardian = awaitGuardianOf(jvm);

    assertThat(filesOf(guardian))
        .doesNotContainAnyElementsOf(
            Stream.of(0, 1, 2)
                .map(number -> fileAt(Path.of("/proc/" + jvm.pid() + "/fd/" + number)))
                .toList())
        .filteredOn(file -> file.contains("brood-"))
        .singleElement()
        .asString()
        .endsWith("(deleted)");
  }

  @Test
  void itCanBeTurnedOff() throws Exception {
    Process jvm = start("off", "live", Sandbox.SLEEPER);
    List<Long> child = sandbox.awaitSleepers(1);
    assertThat(guardianOf(jvm)).isEmpty();

    jvm.toHandle().destroyForcibly();

    Waiting.promptly(jvm::waitFor);
    assertThat(Pids.isGone(child.get(0))).isFalse();
  }

  private Process start(String guardian, String... scripts) throws IOException {
    Programs.require("setsid");
    List<String> argv = new ArrayList<>();
    argv.addAll(
        List.of("setsid", Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    argv.addAll(List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData"));
    argv.addAll(List.of("--enable-native-access=ALL-UNNAMED", "-Dbrood.engine=" + Brood.engine()));
    argv.addAll(
        List.of("-Dbrood.guardian=" + guardian, "-cp", System.getProperty("java.class.path")));
    argv.add(Doomed.class.getName());
    argv.addAll(List.of(scripts));
    Process jvm =
        new ProcessBuilder(argv)
            .directory(sandbox.directory().toFile())
            .redirectErrorStream(true)
            .redirectOutput(sandbox.path("jvm.out").toFile())
            .start();
    sandbox.awaitFile("ready");
    return jvm;
  }

  private static void awaitGone(List<Long> pids) {
    Waiting.eventually(() -> assertThat(pids).allMatch(Pids::isGone));
  }

  private static long awaitGuardianOf(Process jvm) {
    Waiting.until("the JVM has a guardian", () -> guardianOf(jvm).isPresent());
    return guardianOf(jvm).orElseThrow();
  }

  private static Optional<Long> guardianOf(Process jvm) {
    String words = "/bin/sh\0-c\0eval \"$SCRIPT\"\0brood-guardian-of-" + jvm.pid() + "\0";
    return ProcessHandle.allProcesses()
        .map(ProcessHandle::pid)
        .filter(pid -> wordsOf(pid).equals(words))
        .findFirst();
  }

  private static String wordsOf(long pid) {
    try {
      return new String(Files.readAllBytes(Path.of("/proc/" + pid + "/cmdline")), UTF_8);
    } catch (IOException gone) {
      return "";
    }
  }

  private static List<String> filesOf(long pid) throws IOException {
    try (Stream<Path> descriptors = Files.list(Path.of("/proc/" + pid + "/fd"))) {
      return descriptors.map(GuardianTest::fileAt).toList();
    }
  }

  private static String fileAt(Path descriptor) {
    try {
      return Files.readSymbolicLink(descriptor).toString();
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }
}
