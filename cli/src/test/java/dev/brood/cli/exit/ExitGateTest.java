package dev.brood.cli.exit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.cli.harness.Call;
import dev.brood.cli.harness.Exit;
import dev.brood.cli.harness.Machine;
import dev.brood.cli.harness.OnBothEngines;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExitGateTest extends OnBothEngines {
  private static final String TREE = "sleep 300 & echo $! >pid; wait";

  @ParameterizedTest
  @CsvSource({"INT, 130", "TERM, 143"})
  void aSignalStopsTheTreeWithoutNoise(String signal, int status) throws Exception {
    Machine.requireLinux();
    // A build that runs in the background hands down an ignored SIGINT.
    Call call = brood("run", "--", "sh", "-c", TREE).through("exec env --default-signal \"$@\"");
    try (Call.Running brood = call.start()) {
      long descendant = Machine.awaitPid(directory.resolve("pid"));
      brood.signal(signal);

      assertThat(brood.finish()).isEqualTo(Exit.silent(status));
      assertThat(Machine.isRunning(descendant)).isFalse();
    }
  }

  @Test
  void aRunThatOutlastsItsGraceIsKilledAndStillReported() throws Exception {
    String script = "trap '' TERM; echo begun; " + TREE;
    try (Call.Running brood =
        brood("run", "--json", "--grace", "0.1", "--", "sh", "-c", script).start()) {
      long descendant = Machine.awaitPid(directory.resolve("pid"));
      brood.signal("TERM");
      Exit exit = brood.finish();

      assertThat(exit.status()).isEqualTo(143);
      assertThat(exit.json().get("outcome").asText()).isEqualTo("CANCELED");
      assertThat(exit.json().get("forced").asBoolean()).isTrue();
      assertThat(exit.json().get("stdout").asText()).isEqualTo("begun\n");
      assertThat(Machine.isRunning(descendant)).isFalse();
    }
  }
}
