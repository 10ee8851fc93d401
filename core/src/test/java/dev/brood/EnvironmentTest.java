package dev.brood;

import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.support.ChildJvm;
import dev.brood.support.Sandbox;
import dev.brood.support.Scenario;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The variables that a child gets. */
class EnvironmentTest {
  private static final Command ENV = Command.of("env", "-0");

  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void childGetsTheEnvironmentOfTheJvmAndOnlyTheMarkerBesides() {
    Map<String, String> variables = variables(ENV);
    Set<String> expected = new HashSet<>(System.getenv().keySet());
    expected.add("BROOD_RUN");

    assertThat(variables.keySet()).isEqualTo(expected);
    assertThat(expected)
        .filteredOn(name -> !variables.get(name).equals(System.getenv(name)))
        .containsExactly("BROOD_RUN");
  }

  @Test
  void variablesArriveUnchanged() {
    Map<String, String> odd =
        Map.of("EMPTY", "", "A", "x=y $HOME\n'\"", "a.b-c", "dots", "with space", "1", "-i", "2");

    assertThat(variables(ENV.env(odd))).containsAllEntriesOf(odd);
  }

  @Test
  void setVariableReplacesAnInheritedOne() {
    assertThat(variables(ENV.env("PATH", "/usr/bin:/bin"))).containsEntry("PATH", "/usr/bin:/bin");
  }

  @Test
  void lastWordOnAVariableWins() {
    Command command =
        ENV.env("A", "1").env("A", "2").env("B", "1").unsetEnv("B").unsetEnv("C").env("C", "3");

    assertThat(variables(command.clearEnv()).keySet()).containsExactly("BROOD_RUN");
    assertThat(variables(command))
        .containsEntry("A", "2")
        .doesNotContainKey("B")
        .containsEntry("C", "3");
  }

  @Test
  void unsetRemovesAnInheritedVariable() {
    assertThat(variables(ENV.unsetEnv("PATH")).keySet()).doesNotContain("PATH");
  }

  @Test
  void clearedEnvironmentHoldsTheMarkerAndWhatIsSetAfterwards() {
    Command command = ENV.env("BEFORE", "1").clearEnv().env("AFTER", "2").cwd(sandbox.directory());

    assertThat(variables(command).keySet()).containsExactlyInAnyOrder("AFTER", "BROOD_RUN");
  }

  @Test
  void directorySetsPwdIfThatIsInherited() {
    assertThat(variables(ENV.cwd(sandbox.directory())).get("PWD"))
        .isEqualTo(System.getenv("PWD") == null ? null : sandbox.directory().toString());
  }

  @Test
  void directoryLeavesAPwdThatWasSetOrUnset() {
    assertThat(variables(ENV.env("PWD", "/mine").cwd(sandbox.directory())).get("PWD"))
        .isEqualTo("/mine");
    assertThat(variables(ENV.unsetEnv("PWD").cwd(sandbox.directory())).get("PWD")).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"C", "C.UTF-8"})
  void inheritedBytesArriveThoughTheyAreNoText(String locale) throws Exception {
    String setUp = "export RAW=\"$(printf '\\303\\251\\377')\" LC_ALL=$0; exec \"$@\"";
    ChildJvm jvm = new ChildJvm(sandbox, Scenario.RUN, "sh", "-c", "printf $RAW | od -An -tx1");

    assertThat(jvm.through("sh", "-c", setUp, locale).run()).containsExactly(" c3 a9 ff");
  }

  /** Fails on a repeated name, of which a child might see either value. */
  private static Map<String, String> variables(Command env) {
    return Stream.of(env.run().stdout().split("\0"))
        .map(entry -> entry.split("=", 2))
        .collect(Collectors.toMap(entry -> entry[0], entry -> entry[1]));
  }
}
