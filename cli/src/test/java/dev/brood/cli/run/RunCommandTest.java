package dev.brood.cli.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.cli.harness.Call;
import dev.brood.cli.harness.Exit;
import dev.brood.cli.harness.Machine;
import dev.brood.cli.harness.OnBothEngines;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RunCommandTest extends OnBothEngines {
  @Test
  void aLineIsSplitAndPipedButNotExpanded() throws Exception {
    assertThat(brood("run", "printf '%s\\n' 'a  b' $HOME * | tr a A").finish())
        .isEqualTo(Exit.printing("A  b\n$HOME\n*\n"));
  }

  @Test
  void wordsAfterTwoDashesArriveAsTheyAre() throws Exception {
    Files.writeString(directory.resolve("file"), "expanded");
    List<String> words =
        List.of(
            "@file", "@@file", "\"a\"", "", "a b", "|", "--", "--help", "${sys:user.home}", "\n");
    List<String> args = new ArrayList<>(List.of("run", "--", "printf", "<%s>"));
    args.addAll(words);

    assertThat(brood(args.toArray(String[]::new)).finish())
        .isEqualTo(Exit.printing("<" + String.join("><", words) + ">"));
  }

  @Test
  void aSingleWordAfterTwoDashesIsNotSplit() throws Exception {
    Files.writeString(directory.resolve("script"), "#!/bin/sh\necho ran\n");
    String install = "install script \"it's a program\" && exec \"$@\"";

    assertThat(brood("run", "--", "./it's a program").through(install).finish())
        .isEqualTo(Exit.printing("ran\n"));
  }

  @Test
  void theChildGetsTheCallersOwnDescriptors() throws Exception {
    Machine.requireLinux();
    String script = "cat; for n in 0 1 2; do test -f /proc/$$/fd/$n && echo file >&2; done";

    assertThat(brood("run", "--", "sh", "-c", script).input("input").finish())
        .isEqualTo(new Exit(0, "input", "file\nfile\nfile\n"));
  }

  @Test
  void theDirectoryIsSet() throws Exception {
    Path inner = Files.createDirectory(directory.resolve("in ner")).toRealPath();

    assertThat(brood("run", "--cwd", "in ner", "pwd -P").finish())
        .isEqualTo(Exit.printing(inner + "\n"));
  }

  @Test
  void variablesAreSetAsWrittenAndTheLastWins() throws Exception {
    Call call =
        brood("run", "--env", "A=0", "--env", "A=\"x=y\",\\=", "--env=B=", "printenv A B C");

    assertThat(call.env("C", "inherited").finish())
        .isEqualTo(Exit.printing("\"x=y\",\\=\n\ninherited\n"));
  }

  @Test
  void verboseLogsTheStartAndTheEndOnStderr() throws Exception {
    Exit exit = brood("run", "--verbose", "echo out | cat").finish();

    assertThat(exit.stdout()).isEqualTo("out\n");
    assertThat(logOf(exit)).containsExactly("$ echo out", "| cat", "done in T");
  }

  @Test
  void verboseExplainsAFailureOnce() throws Exception {
    Exit exit = brood("run", "--verbose", "--timeout", "0.1", "sleep 300").finish();

    assertThat(exit.status()).isEqualTo(124);
    assertThat(logOf(exit))
        .containsExactly("$ sleep 300", "failed in T: Command timed out after 100 ms: sleep 300");
  }

  @Test
  void theVariableLogsWithoutTheOption() throws Exception {
    Exit exit = brood("run", "--json", "echo out").env("BROOD_VERBOSE", "full").finish();

    assertThat(exit.json().get("stdout").asText()).isEqualTo("out\n");
    assertThat(logOf(exit)).containsExactly("$ echo out", "  out", "done in T");
  }

  @Test
  void theOptionWinsOverTheVariable() throws Exception {
    Exit exit = brood("run", "--verbose", "true").env("BROOD_VERBOSE", "none").finish();

    assertThat(logOf(exit)).containsExactly("$ true", "done in T");
  }

  @Test
  void anUnknownLevelInTheVariableIsRefused() throws Exception {
    Exit exit = brood("run", "echo ran").env("BROOD_VERBOSE", "loud").finish();

    assertThat(exit.status()).isEqualTo(125);
    assertThat(exit.stdout()).isEmpty();
    assertThat(exit.stderr()).startsWith("brood: BROOD_VERBOSE must be").hasLineCount(1);
  }

  @Test
  void theLogSpellsArgumentsInTheCLocale() throws Exception {
    Machine.requireLinux();
    Call call = brood("run", "--verbose").through("exec \"$@\" \"true $(printf '\\303\\251')\"");

    assertThat(call.env("LC_ALL", "C").finish().stderr()).doesNotContain("?");
  }

  /** Returns the lines of stderr without their time, run id and duration. */
  private static List<String> logOf(Exit exit) {
    return exit.stderr()
        .lines()
        .map(line -> line.replaceFirst("^\\[[\\d:.]+] \\[1] ", ""))
        .map(line -> line.replaceFirst(" in [\\d.]+ m?s", " in T"))
        .toList();
  }

  @Test
  void aShellsOperatorIsRefusedWithAdviceForACommandLine() throws Exception {
    Exit exit = brood("run", "echo a > f").finish();

    assertThat(exit.status()).isEqualTo(125);
    assertThat(exit.stderr())
        .contains("\">\" is refused", "-- sh -c")
        .doesNotContain("Output.file");
  }
}
