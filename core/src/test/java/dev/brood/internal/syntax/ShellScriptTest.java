package dev.brood.internal.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.brood.Command;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ShellScriptTest {
  private static final String HOSTILE = "a  b'\"; echo $(id) `id` *";

  @Test
  void aValueIsNeverPartOfTheScript() {
    assertThat(ShellScript.argv("/bin/sh", "cat {} >{}.bak", new Object[] {"a b", 2}))
        .containsExactly("/bin/sh", "-c", "cat \"${1}\" >\"${2}\".bak", "sh", "a b", "2");
  }

  @Test
  void aScriptWithoutPlaceholdersTakesPositionalParameters() {
    assertThat(output("printf '[%s]' \"$@\"", HOSTILE, List.of(1, 2)))
        .isEqualTo("[" + HOSTILE + "][1][2]");
  }

  @Test
  void pluralValuesGiveOneParameterForEachElement() {
    assertThat(output("printf '[%s]' {} {} {}", Collections.nCopies(10, ""), Optional.empty(), 11))
        .isEqualTo("[]".repeat(10) + "[11]");
  }

  @Test
  void quotedEscapedAndCommentedBracesArePlainText() {
    assertThat(output("printf '[%s]' '{}' \"{}\" \\{} a#{} # it's {}\nprintf {}", 1, 2))
        .isEqualTo("[{}][{}][{}][a#1]2");
  }

  @Test
  void aCommandSubstitutionInQuotesHasPlaceholdersAgain() {
    assertThat(output("printf %s \"<$(printf %s {} \"{}\")> {}\"", HOSTILE))
        .isEqualTo("<" + HOSTILE + "{}> {}");
  }

  @Test
  void aHereDocumentIsPlainTextButAShiftIsNoHereDocument() {
    assertThat(output("cat <<-'END'\nit's {}\nEND\necho $((1 << 2))\necho {}", "x"))
        .isEqualTo("it's {}\n4\nx");
  }

  @Test
  void aPlaceholderKeepsItsValueWhereTheParametersChange() {
    assertThat(output("f() { printf '[%s]' {} \"$1\"; }; f other", HOSTILE))
        .isEqualTo("[" + HOSTILE + "][other]");
    assertThat(output("set -- other; echo {}", "value")).isEqualTo("value");
    assertThat(output("shift; echo {} {}", List.of(1, 2), 3)).isEqualTo("1 2 3");
  }

  @Test
  void aScriptThatLooksLikeAnOptionIsStillTheScript() {
    assertThat(output("-x 2>/dev/null; echo $?")).isEqualTo("127");
  }

  @Test
  void whatCannotWorkIsRefused() {
    assertRefused("sh", "echo {} {}", "x", "2 unquoted {}");
    assertRefused("sh", "echo \"{}\"", "x", "0 unquoted {}");
    assertRefused("sh", "cc -I{}", List.of("a"), "a word of its own");
    assertRefused("/usr/bin/fish", "echo {}", "x", "fish does not take parameters");
    assertRefused("C:\\Windows\\CMD.EXE", "echo {}", "x", "does not take parameters");
  }

  private static String output(String script, Object... values) {
    return Command.of(ShellScript.argv("/bin/sh", script, values)).run().stdout();
  }

  private static void assertRefused(String shell, String script, Object value, String fact) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ShellScript.argv(shell, script, new Object[] {value}))
        .withMessageContaining(fact);
  }
}
