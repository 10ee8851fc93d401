package dev.brood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.brood.io.Output;
import dev.brood.result.CommandException;
import dev.brood.support.Sandbox;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Defaults that commands share. */
class RunnerTest {
  private static final Runner AB = Brood.with(command -> command.env("A", "a").env("B", "b"));

  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void defaultsApplyToEveryStage() {
    assertThat(AB.run("printenv A | sh -c {}", "cat; echo $B").stdoutLines())
        .containsExactly("a", "b");
  }

  @Test
  void commandOverridesDefaultsAndVariablesMergeByName() {
    Command command = AB.command("printenv A B C").env("B", "own").env("C", "c");

    assertThat(command.run().stdoutLines()).containsExactly("a", "own", "c");
  }

  @Test
  void derivedRunnerAddsToItsParentAndLeavesItUnchanged() {
    Runner derived = AB.with(command -> command.env("B", "derived"));

    assertThat(derived.run("printenv A B").stdoutLines()).containsExactly("a", "derived");
    assertThat(AB.run("printenv A B").stdoutLines()).containsExactly("a", "b");
  }

  @Test
  void defaultsReplaceWhatAReadyMadeCommandHas() {
    Command own = Command.shell("echo $A $C").env("A", "own").env("C", "c");

    assertThat(AB.command(own).run().stdout()).isEqualTo("a c");
  }

  @Test
  void uncheckedDefaultReturnsFailures() {
    assertThat(Brood.with(Command::unchecked).run("false").exitCode()).hasValue(1);
    assertThatThrownBy(() -> AB.run("false")).isInstanceOf(CommandException.class);
  }

  @Test
  void defaultStreamsGiveWayToAPipe() {
    Runner runner =
        Brood.with(command -> command.input("in").stdout(Output.file(sandbox.path("out"))));

    runner.command("tr a-z A-Z").pipe(runner.command("tr N X")).run();

    assertThat(sandbox.path("out")).hasContent("IX");
  }

  @Test
  void streamSetOnTheCommandItselfDoesNotGiveWay() {
    Command cat = Command.of("cat");

    assertThatIllegalArgumentException()
        .isThrownBy(() -> AB.command("cat").stdout(Output.discard()).pipe(cat));
    assertThatIllegalArgumentException().isThrownBy(() -> cat.pipe(AB.command("cat").input("x")));
  }

  @Test
  void inputOfAReadyMadeCommandIsNotSilentlyDroppedForAPipe() {
    Command withInput = AB.command(Command.of("cat").input("own"));

    assertThatIllegalArgumentException().isThrownBy(() -> Command.of("true").pipe(withInput));
  }

  @Test
  void defaultsThatReturnNullAreBlamed() {
    assertThatThrownBy(() -> Brood.with(command -> null).command("true"))
        .isInstanceOf(NullPointerException.class)
        .hasMessageContaining("defaults");
  }
}
