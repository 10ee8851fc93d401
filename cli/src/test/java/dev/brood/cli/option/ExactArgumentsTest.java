package dev.brood.cli.option;

import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.cli.harness.Engine;
import dev.brood.cli.harness.Exit;
import dev.brood.cli.harness.Machine;
import dev.brood.cli.harness.OnBothEngines;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExactArgumentsTest extends OnBothEngines {
  @BeforeEach
  void needsProc() {
    Machine.requireLinux();
  }

  @Test
  void utf8ArrivesInAnAsciiLocaleOrIsRefused() throws Exception {
    Exit exit = printArgument("C", "caf\\303\\251");

    if (engine == Engine.LINUX || exit.status() == 0) {
      assertThat(exit).isEqualTo(Exit.printing("café"));
    } else {
      assertThat(exit.status()).isEqualTo(125);
      assertThat(exit.stdout()).isEmpty();
    }
  }

  @Test
  void aReplacementCharacterThatWasMeantArrives() throws Exception {
    assertThat(printArgument("C.UTF-8", "\\357\\277\\275")).isEqualTo(Exit.printing("\uFFFD"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"C", "C.UTF-8"})
  void bytesThatAreNotTextAreRefused(String locale) throws Exception {
    Exit exit = printArgument(locale, "caf\\351");

    assertThat(exit.status()).isEqualTo(125);
    assertThat(exit.stdout()).isEmpty();
    assertThat(exit.stderr()).startsWith("brood: Argument 5 is not valid UTF-8").hasLineCount(1);
  }

  /** A shell makes the bytes, which this JVM could not pass in every locale. */
  private Exit printArgument(String locale, String octal) throws Exception {
    return brood("run", "--", "printf", "%s")
        .env("LC_ALL", locale)
        .through("exec \"$@\" \"$(printf '" + octal + "')\" ''")
        .finish();
  }
}
