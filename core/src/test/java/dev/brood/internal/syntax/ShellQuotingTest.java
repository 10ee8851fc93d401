package dev.brood.internal.syntax;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.Command;
import dev.brood.internal.text.Printable;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ShellQuotingTest {
  private static final int[] ALPHABET =
      "ab0-=%\\'\"$`!*?~#&;|<>(){}[] \t\n\r\033\177\u0085é\u202e😀".codePoints().toArray();

  @Test
  void plainWordsStayPlainAndOthersAreQuoted() {
    assertThat(ShellQuoting.line(List.of("ffmpeg", "-i", "my film.mov", "a=%b", "", "it's")))
        .isEqualTo("ffmpeg -i 'my film.mov' a=%b '' 'it'\\''s'");
  }

  @Test
  void aProgramThatAShellWouldReadAsSomethingElseIsQuoted() {
    assertThat(ShellQuoting.line(List.of("time", "time"))).isEqualTo("'time' time");
    assertThat(ShellQuoting.line(List.of("a=b", "a=b"))).isEqualTo("'a=b' a=b");
  }

  @Test
  void aRealShellReadsAnyWordsBackFromAPrintableLine() {
    Random random = new Random(1);
    List<String> words = new ArrayList<>();
    for (int i = 0; i < 400; i++) {
      StringBuilder word = new StringBuilder();
      random
          .ints(random.nextInt(6), 0, ALPHABET.length)
          .forEach(n -> word.appendCodePoint(ALPHABET[n]));
      words.add(word.toString());
    }
    List<String> argv = new ArrayList<>(List.of("printf", "%s\\0"));
    argv.addAll(words);
    String line = ShellQuoting.line(argv);

    assertThat(line.codePoints().filter(Printable::isControl)).isEmpty();
    assertThat(Command.of("sh").input(line).run().stdoutBytes())
        .asString(UTF_8)
        .isEqualTo(String.join("\0", words) + "\0");
  }
}
