package dev.brood.cli.option;

import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.cli.harness.Call;
import dev.brood.cli.harness.Exit;
import dev.brood.cli.harness.Machine;
import dev.brood.cli.harness.OnBothEngines;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InputOptionsTest extends OnBothEngines {
  @Test
  void textReplacesTheCallersStdinAndReachesTheFirstStageAsItIs() throws Exception {
    assertThat(brood("run", "--input", "@a \\n\n'b'", "cat | tr a A").input("unread").finish())
        .isEqualTo(Exit.printing("@A \\n\n'b'"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--json", "-hello", "doctor"})
  void textMayLookLikeAnOption(String text) throws Exception {
    assertThat(brood("run", "--input", text, "cat").finish()).isEqualTo(Exit.printing(text));
  }

  @Test
  void emptyTextIsAnEmptyStdin() throws Exception {
    assertThat(brood("run", "--input", "", "cat").input("unread").finish())
        .isEqualTo(Exit.silent(0));
  }

  @Test
  void textKeepsItsBytesInTheCLocale() throws Exception {
    Machine.requireLinux();
    Call call = brood("run").through("exec \"$@\" --input \"$(printf '\\303\\251')\" cat");

    assertThat(call.env("LC_ALL", "C").finish()).isEqualTo(Exit.printing("\u00e9"));
  }

  @Test
  void aFileIsFoundFromTheCallersDirectory() throws Exception {
    Files.writeString(directory.resolve("file"), "outer\n");
    Files.writeString(Files.createDirectory(directory.resolve("in")).resolve("file"), "inner\n");

    assertThat(brood("run", "--cwd", "in", "--input-file", "file", "cat").finish())
        .isEqualTo(Exit.printing("outer\n"));
  }

  @Test
  void aDashIsTheCallersStdin() throws Exception {
    assertThat(brood("run", "--input-file", "-", "cat").input("own").finish())
        .isEqualTo(Exit.printing("own"));
  }

  @Test
  void inputGoesWithJson() throws Exception {
    Exit exit = brood("run", "--json", "--input", "text", "cat").finish();

    assertThat(exit.json().get("stdout").asText()).isEqualTo("text");
  }
}
