package dev.brood.exhaustion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.brood.Brood;
import dev.brood.Command;
import dev.brood.support.Pids;
import dev.brood.support.Programs;
import dev.brood.support.Sandbox;
import dev.brood.support.Waiting;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ExhaustionTest {
  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void aTreeIsStoppedWhenTheJvmHasNoDescriptorLeft() throws Exception {
    List<String> lines = play("descriptors", "prlimit", "--nofile=200");

    assertThat(lines).hasSize(5).endsWith("EMFILE", "works again");
    assertThat(lines.subList(0, 3)).map(Long::valueOf).allMatch(Pids::isGone);
  }

  @Test
  void aChildThatUsesUpTheLimitOnProcessesStillTimesOut() throws Exception {
    assumeTrue(
        Command.of("id", "-u").run().stdout().equals("0"),
        "The limit counts all of a user's processes, so this needs root to become a new user");
    Programs.require("perl");
    Programs.require("prlimit");
    // The namespace's first process reaps at once, and its end takes all the others with it.
    String user = Long.toString(50_000 + ProcessHandle.current().pid() % 10_000);
    String asUser = "setpriv --reuid " + user + " --regid " + user + " --clear-groups";

    assertThat(
            play(
                "processes",
                "unshare",
                "--pid",
                "--fork",
                "--kill-child",
                "--mount-proc",
                "sh",
                "-c",
                asUser + " prlimit --nproc=80 \"$@\"; exit",
                "sh"))
        .endsWith("works again")
        .contains("TIMED_OUT");
  }

  /** Runs from copies, which another user may read. */
  private List<String> play(String scenario, String... wrapper) throws Exception {
    Programs.require(wrapper[0]);
    Path jar = Path.of(Brood.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Files.copy(jar, sandbox.path("brood.jar"));
    Path main = sandbox.path(Starved.class.getName().replace('.', '/') + ".class");
    Files.createDirectories(main.getParent());
    try (InputStream code = Starved.class.getResourceAsStream("Starved.class")) {
      Files.copy(code, main);
    }
    sandbox.sh("chmod -R a+rX .").run();

    List<String> argv = new ArrayList<>(List.of(wrapper));
    argv.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    argv.addAll(List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Xlog:disable"));
    argv.addAll(List.of("--enable-native-access=ALL-UNNAMED", "-Dbrood.engine=" + Brood.engine()));
    argv.addAll(List.of("-cp", "brood.jar:.", Starved.class.getName(), scenario));
    return Command.of(argv).cwd(sandbox.directory()).timeout(Waiting.PATIENCE).run().stdoutLines();
  }
}
