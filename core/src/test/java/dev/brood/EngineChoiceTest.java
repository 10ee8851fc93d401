package dev.brood;

import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.os.Capability;
import dev.brood.support.ChildJvm;
import dev.brood.support.Sandbox;
import dev.brood.support.Scenario;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Which engine is used, and what it claims. */
class EngineChoiceTest {
  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void engineIsTheOneThatThePropertyNames() {
    assertThat(Brood.engine()).isEqualTo(System.getProperty("brood.engine", bestEngine()));
    assertThat(Brood.engineReason()).isNotBlank();
  }

  @Test
  void linuxEngineCanDoEverythingAndThePortableOneOwnsItsLimits() {
    if (Brood.engine().equals("linux")) {
      assertThat(Brood.capabilities()).containsExactlyInAnyOrder(Capability.values());
    } else {
      assertThat(Brood.capabilities())
          .contains(Capability.ANY_SIGNAL, Capability.ORPHAN_TRACKING, Capability.KERNEL_PIPES)
          .doesNotContain(Capability.EXACT_EXIT_STATUS, Capability.SHARED_THREADS);
    }
  }

  @Test
  void bestEngineIsChosenWhenNoneIsNamed() throws Exception {
    List<String> lines = jvm().without("-Dbrood.engine").run();

    assertThat(lines).startsWith(bestEngine()).endsWith("ran");
  }

  @Test
  void unknownEngineIsRefusedEachTimeWithTheChoices() throws Exception {
    assertThat(jvm().with("-Dbrood.engine=turbo").run())
        .hasSize(3)
        .allSatisfy(
            line -> assertThat(line).startsWith("refused").contains("turbo", "linux", "portable"));
  }

  @Test
  @EnabledForJreRange(maxVersion = 21)
  void linuxEngineOnAnOldJavaIsRefusedWithTheVersionItNeeds() throws Exception {
    assertThat(jvm().with("-Dbrood.engine=linux").run())
        .hasSize(3)
        .allSatisfy(line -> assertThat(line).startsWith("refused").contains("22"));
  }

  @Test
  @EnabledForJreRange(minVersion = 24)
  void deniedNativeAccessFallsBackToThePortableEngine() throws Exception {
    List<String> lines = jvmWithoutNativeAccess().without("-Dbrood.engine").run();

    assertThat(lines).startsWith("portable").endsWith("ran");
    assertThat(lines.get(1)).containsIgnoringCase("native");
  }

  @Test
  @EnabledForJreRange(minVersion = 24)
  void forcedLinuxEngineDoesNotFallBack() throws Exception {
    assertThat(jvmWithoutNativeAccess().with("-Dbrood.engine=linux").run())
        .hasSize(3)
        .allSatisfy(line -> assertThat(line).startsWith("refused").containsIgnoringCase("native"));
  }

  @Test
  void portableEngineNeedsNoNativeAccess() throws Exception {
    ChildJvm jvm = jvm().without("--enable-native-access").with("-Dbrood.engine=portable");

    assertThat(jvm.run()).startsWith("portable").endsWith("ran");
    assertThat(jvm.stderr()).isEmpty();
  }

  private ChildJvm jvm() {
    return new ChildJvm(sandbox, Scenario.ENGINE);
  }

  private ChildJvm jvmWithoutNativeAccess() {
    return jvm().without("--enable-native-access").with("--illegal-native-access=deny");
  }

  private static String bestEngine() {
    return Runtime.version().feature() >= 22 ? "linux" : "portable";
  }
}
