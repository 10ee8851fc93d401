package dev.brood.cli.exit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.cli.harness.Call;
import dev.brood.cli.harness.Engine;
import dev.brood.cli.harness.Exit;
import dev.brood.cli.harness.OnBothEngines;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

class ExitStatusTest extends OnBothEngines {
  @Test
  void theChildsCodeIsPassedOnWithoutComment() throws Exception {
    assertThat(brood("run", "sh -c 'exit 127'").finish()).isEqualTo(Exit.silent(127));
  }

  @Test
  void aPipelineHasTheCodeOfTheStageThatFailed() throws Exception {
    assertThat(brood("run", "sh -c 'exit 3' | cat").finish()).isEqualTo(Exit.silent(3));
  }

  @Test
  void deathByASignalIs128PlusItsNumber() throws Exception {
    Exit exit = brood("run", "sh -c 'kill -KILL $$'").finish();

    assertThat(exit.status()).isEqualTo(137);
    if (engine == Engine.LINUX) {
      assertThat(exit.stderr()).contains("SIGKILL");
    }
  }

  @Test
  void aTimeoutIs124() throws Exception {
    assertFailure(brood("run", "--timeout", "50ms", "sleep 300"), 124, "timed out");
  }

  @Test
  void aMissingProgramIs127() throws Exception {
    assertFailure(brood("run", "no-such-program"), 127, "no-such-program");
  }

  @Test
  void aDirectoryThatTheLocaleCannotSpellIsNotBlamed() throws Exception {
    String enter =
        "name=$(printf '\\303\\251'); mkdir $name && cd $name && \"$@\"; echo $?; rmdir ../$name";

    assertThat(brood("run", "no-such-program").env("LC_ALL", "C").through(enter).finish().stdout())
        .isEqualTo("127\n");
  }

  @Test
  void aFileWithoutItsRunBitIs126() throws Exception {
    Files.writeString(directory.resolve("script"), "#!/bin/sh\n");

    assertFailure(brood("run", "./script"), 126, "./script");
  }

  @Test
  void aMissingDirectoryIs125() throws Exception {
    assertFailure(brood("run", "--cwd", "nowhere", "true"), 125, "nowhere");
  }

  private static void assertFailure(Call call, int status, String explanation) throws Exception {
    Exit exit = call.finish();
    assertThat(exit.stderr()).startsWith("brood: ").contains(explanation).hasLineCount(1);
    assertThat(exit.stdout()).isEmpty();
    assertThat(exit.status()).isEqualTo(status);
  }
}
