package dev.brood.cli.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.cli.harness.Engine;
import dev.brood.cli.harness.Exit;
import dev.brood.cli.harness.OnBothEngines;
import dev.brood.os.Capability;
import org.junit.jupiter.api.Test;

class DoctorCommandTest extends OnBothEngines {
  @Test
  void itNamesTheJdkTheEngineAndEveryCapability() throws Exception {
    Exit exit = brood("doctor").finish();

    assertThat(exit.status()).isZero();
    assertThat(exit.stdout())
        .containsPattern("JDK +\\d+")
        .containsPattern("Engine +" + engine)
        .containsPattern("Reason .*brood\\.engine");
    for (Capability capability : Capability.values()) {
      assertThat(exit.stdout()).containsPattern("(present|missing) +" + capability);
    }
    assertThat(exit.stdout().contains("needs " + Capability.SHARED_THREADS.requirement()))
        .isEqualTo(engine == Engine.PORTABLE);
  }
}
