package dev.brood.os;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.brood.Command;
import java.lang.reflect.Field;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SignalTest {
  @Test
  void eachConstantHasTheNumberThatTheShellKnowsItBy() throws IllegalAccessException {
    assertThat(Signal.class.getFields()).hasSize(29);
    for (Field field : Signal.class.getFields()) {
      Signal signal = (Signal) field.get(null);

      assertThat(signal.name()).isEqualTo("SIG" + field.getName());
      assertThat(Command.shell("kill -l {}", signal.number()).run().stdout())
          .isEqualTo(field.getName());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"SIGTERM", "TERM", "sigterm", "15"})
  void aSignalIsFoundByAnyOfItsNames(String name) {
    assertThat(Signal.of(name)).isSameAs(Signal.TERM);
  }

  @Test
  void aSignalWithoutAConstantIsNamedByItsNumber() {
    assertThat(Signal.of(40)).hasToString("SIG40").isEqualTo(Signal.of("SIG40"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "SIG", "TERMINATE", "0", "-9", "65"})
  void anythingElseIsRefused(String name) {
    assertThatIllegalArgumentException().isThrownBy(() -> Signal.of(name));
  }
}
