package dev.brood.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.brood.io.Transform;
import dev.brood.result.Captured;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LineSplitterTest {
  private static final String[] PIECES = {"a", "\n", "\r", "\r\n", "é", "日本", "😀", " "};

  @Test
  void lfAndCrLfEndALineButALoneCrDoesNot() throws IOException {
    assertThat(split("a\r\n\nb\rc\n\r\nlast\r", 100))
        .containsExactly("a", "", "b\rc", "", "last\r");
    assertThat(split("a\n", 100)).containsExactly("a");
    assertThat(split("", 100)).isEmpty();
  }

  @Test
  void theLimitCountsALineWithoutItsEnd() throws IOException {
    assertThat(split("abc\r\nabc", 3)).containsExactly("abc", "abc");
    assertThatThrownBy(() -> split("abcd\n", 3)).isInstanceOf(LineSplitter.LineTooLong.class);
  }

  @Test
  void anEndlessLineFailsBeforeItsEnd() {
    LineSplitter splitter = new LineSplitter(3, false, line -> {});
    assertThatThrownBy(() -> splitter.feed("abcd")).isInstanceOf(LineSplitter.LineTooLong.class);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-32", "Shift_JIS", "ISO-2022-JP", "IBM037"})
  void linesDoNotDependOnWhereTheChunksBreak(String name) throws IOException {
    Charset charset = Charset.forName(name);
    Random random = new Random(2);
    for (int round = 0; round < 300; round++) {
      StringBuilder text = new StringBuilder();
      random.ints(random.nextInt(40), 0, PIECES.length).forEach(n -> text.append(PIECES[n]));
      byte[] bytes = text.toString().getBytes(charset);

      assertThat(split(bytes, charset, 1000, () -> 1 + random.nextInt(7)))
          .isEqualTo(Captured.of(bytes, charset).lines());
    }
  }

  @Test
  void invalidBytesAreReplacedAlikeWhereverTheChunksBreak() throws IOException {
    Random random = new Random(3);
    for (int round = 0; round < 500; round++) {
      byte[] bytes = new byte[random.nextInt(200)];
      random.nextBytes(bytes);

      assertThat(split(bytes, UTF_8, 1000, () -> 1 + random.nextInt(5)))
          .isEqualTo(Captured.of(bytes, UTF_8).lines());
    }
  }

  private static List<String> split(String text, int limit) throws IOException {
    return split(text.getBytes(UTF_8), UTF_8, limit, () -> 1);
  }

  private static List<String> split(byte[] bytes, Charset charset, int limit, IntSupplier sizes)
      throws IOException {
    List<String> lines = new ArrayList<>();
    Transform.Step<byte[]> step =
        Transform.lines().open(lines::add, new Transform.Context(charset, limit));
    for (int from = 0; from < bytes.length; ) {
      int to = Math.min(bytes.length, from + sizes.getAsInt());
      step.accept(Arrays.copyOfRange(bytes, from, to));
      from = to;
    }
    step.finish();
    return lines;
  }
}
