package dev.brood;

import static dev.brood.support.Waiting.NEVER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.brood.io.Input;
import dev.brood.io.Output;
import dev.brood.support.Scenario;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A command is an immutable value, and refuses settings that make no sense. */
class SettingsTest {
  private static final Command CAT = Command.of("cat");

  @Test
  void settingLeavesTheOriginalUnchanged() {
    Command original = Command.shell("echo \"[$WORD]\"");

    Command changed = original.env("WORD", "set").keepFinalNewline();

    assertThat(changed.run().stdout()).isEqualTo("[set]\n");
    assertThat(original.run().stdout()).isEqualTo("[]");
  }

  @Test
  void commandKeepsItsOwnCopyOfWhatItWasGiven() {
    List<String> argv = new ArrayList<>(List.of("sh", "-c", "echo $WORD; exit 3"));
    Map<String, String> variables = new HashMap<>(Map.of("WORD", "given"));
    int[] codes = {3};
    Output[] targets = {Output.capture()};
    Command command = Command.of(argv).env(variables).okExitCodes(codes).stdout(targets);

    argv.clear();
    variables.clear();
    codes[0] = 0;
    targets[0] = Output.discard();

    assertThat(command.run().stdout()).isEqualTo("given");
  }

  @Test
  void lastCallOfASettingWins() {
    Command first =
        CAT.input("first").stdout(Output.discard()).maxBuffer(1).timeout(Duration.ofNanos(1));

    Command second = first.input("second").stdout(Output.capture()).maxBuffer(6).timeout(NEVER);

    assertThat(second.run().stdout()).isEqualTo("second");
  }

  @Test
  void wordsThatNoProgramCouldReceiveAreRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> Command.of(""));
    assertThatIllegalArgumentException().isThrownBy(() -> Command.of(List.of()));
    assertThatIllegalArgumentException().isThrownBy(() -> Command.of("echo", "a\0b"));
    assertThatIllegalArgumentException().isThrownBy(() -> Command.of("echo", "a", null));
    assertThatIllegalArgumentException().isThrownBy(() -> Command.java(Scenario.class, "a\0b"));
    assertThatIllegalArgumentException().isThrownBy(() -> Command.java(Scenario.class, "a", null));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "A=B", "A\0B"})
  void impossibleNameOfAVariableIsRefused(String name) {
    assertThatIllegalArgumentException().isThrownBy(() -> CAT.env(name, "x"));
    assertThatIllegalArgumentException().isThrownBy(() -> CAT.env(Map.of(name, "x")));
    assertThatIllegalArgumentException().isThrownBy(() -> CAT.unsetEnv(name));
  }

  @Test
  void impossibleLimitsAreRefused() {
    Duration negative = Duration.ofNanos(-1);

    assertThatIllegalArgumentException().isThrownBy(() -> CAT.timeout(Duration.ZERO));
    assertThatIllegalArgumentException().isThrownBy(() -> CAT.timeout(negative));
    assertThatIllegalArgumentException().isThrownBy(() -> CAT.gracePeriod(negative));
    assertThatIllegalArgumentException().isThrownBy(() -> CAT.linger(negative));
    assertThatIllegalArgumentException().isThrownBy(() -> CAT.maxBuffer(-1));
    assertThatIllegalArgumentException().isThrownBy(CAT::okExitCodes);
  }

  @Test
  void contradictoryStreamsAreRefused() {
    assertThatIllegalArgumentException().isThrownBy(CAT::stdout);
    assertThatIllegalArgumentException().isThrownBy(CAT::stderr);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> CAT.stdout(Output.capture(), Output.capture()));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> CAT.stderr(Output.discard(), Output.capture()));
    assertThatIllegalArgumentException().isThrownBy(() -> CAT.stdin(Input.pipe(), Input.inherit()));
  }
}
