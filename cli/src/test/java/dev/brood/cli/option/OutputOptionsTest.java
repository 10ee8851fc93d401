package dev.brood.cli.option;

import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.cli.harness.Call;
import dev.brood.cli.harness.Exit;
import dev.brood.cli.harness.Machine;
import dev.brood.cli.harness.OnBothEngines;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class OutputOptionsTest extends OnBothEngines {
  @Test
  void eachLineOfEachStreamIsPrefixedAndTheStatusIsKept() throws Exception {
    String script = "printf 'a\\r\\n\\nlast'; echo err >&2; exit 3";

    assertThat(brood("run", "--prefix", "[x] ", "--", "sh", "-c", script).finish())
        .isEqualTo(new Exit(3, "[x] a\r\n[x] \n[x] last\n", "[x] err\n"));
  }

  @Test
  void aPipelineIsPrefixedOnlyWhereItsOutputLeaves() throws Exception {
    String line = "sh -c 'echo a; echo err >&2' | tr a A";

    assertThat(brood("run", "--prefix", "a:", line).finish())
        .isEqualTo(new Exit(0, "a:A\n", "a:err\n"));
  }

  @Test
  void bytesThatAreNoTextPassUnchanged() throws Exception {
    Machine.requireLinux();
    String script = "exec \"$@\" --prefix \"$(printf '\\303\\251')\" -- printf '\\377\\n' >out";

    assertThat(brood("run").through(script).env("LC_ALL", "C").finish()).isEqualTo(Exit.silent(0));
    assertThat(Files.readAllBytes(directory.resolve("out")))
        .containsExactly(0xC3, 0xA9, 0xFF, '\n');
  }

  @Test
  void aLineIsShownWhileTheChildRunsAndAnUnendedOneWhenItIsStopped() throws Exception {
    Call call = brood("run", "--prefix", ">", "--", "sh", "-c", "printf 'a\\nb'; exec sleep 300");
    try (Call.Running brood = call.start()) {
      Path stdout = brood.streams().resolve("stdout");
      Machine.await("a line is shown", () -> Files.readString(stdout).equals(">a\n"));
      brood.signal("TERM");

      assertThat(brood.finish()).isEqualTo(new Exit(143, ">a\n>b\n", ""));
    }
  }

  @Test
  void aReaderThatLeavesEndsTheRunAsSigpipeWould() throws Exception {
    Call call =
        brood("run", "--prefix", ">", "yes").through("{ \"$@\"; echo $? >&2; } | head -n 1");

    assertThat(call.finish()).isEqualTo(new Exit(0, ">y\n", "141\n"));
  }

  @Test
  void aFullDiskIsExplained() throws Exception {
    Machine.requireLinux();
    Exit exit = brood("run", "--prefix", ">", "echo a").through("exec \"$@\" >/dev/full").finish();

    assertThat(exit.status()).isEqualTo(125);
    assertThat(exit.stderr()).startsWith("brood: ").contains("No space left");
  }
}
