package dev.brood;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.result.Result;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Large output is kept in another form while it is all ASCII. That must never show. */
class LargeCaptureTest {
  private static final int BLOCK = 65_536;

  @ParameterizedTest
  @ValueSource(ints = {0, BLOCK, 3 * BLOCK, 8 * BLOCK - 1, 8 * BLOCK})
  void aCharacterBeyondAsciiArrivesWhereverItStands(int position) {
    String text = new StringBuilder(ascii(8 * BLOCK)).insert(position, "é").toString();

    Result result = Command.of("cat").input(text + "\n").run();

    assertThat(result.stdout().equals(text)).isTrue();
    assertThat(Arrays.mismatch(result.stdoutBytes(), (text + "\n").getBytes(UTF_8))).isEqualTo(-1);
  }

  @ParameterizedTest
  @CsvSource({"-2, 2", "-1, 2", "0, 2", "-1, 1", "0, 0", "5, 1"})
  void theFinalLineEndIsRemovedFromTheTextAlone(int beyondBlock, int endLength) {
    String text = ascii(4 * BLOCK + beyondBlock);
    String whole = text + "\r\n".substring(2 - endLength);
    Command cat = Command.of("cat").input(whole);

    Result result = cat.run();

    assertThat(result.stdout().equals(text)).isTrue();
    assertThat(Arrays.mismatch(result.stdoutBytes(), whole.getBytes(UTF_8))).isEqualTo(-1);
    assertThat(cat.keepFinalNewline().run().stdout().equals(whole)).isTrue();
  }

  private static String ascii(int length) {
    return "0123456789abcdefghijk".repeat(length / 21 + 1).substring(0, length);
  }
}
