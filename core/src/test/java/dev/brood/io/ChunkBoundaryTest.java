package dev.brood.io;

import static dev.brood.support.Samples.GUNZIP;
import static dev.brood.support.Samples.gzip;
import static dev.brood.support.Samples.piecesOf;
import static dev.brood.support.Samples.utf8;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** No transform's result depends on where the chunks break. */
class ChunkBoundaryTest {
  private static final List<String> ALPHABET =
      List.of("a", "bc", "é", "日", "😀", "\n", "\r", "\r\n");
  private static final int CASES = 300;

  private final Random random = new Random(20_240_229);

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "UTF-32BE", "GB18030", "ISO-2022-JP"})
  void textAndLinesAreThoseOfTheWhole(String name) throws Exception {
    Charset charset = Charset.forName(name);
    for (int i = 0; i < CASES; i++) {
      byte[] bytes = randomText().getBytes(charset);
      String text = new String(bytes, charset);
      List<String> lines = text.isEmpty() ? List.of() : List.of(text.split("(?<=\n)(?!\\z)", -1));

      List<String> pieces = inPieces(Transform.text(), bytes, charset);
      assertThat(String.join("", pieces)).isEqualTo(text);
      assertThat(pieces).noneMatch(piece -> Character.isLowSurrogate(piece.charAt(0)));
      assertThat(inPieces(Transform.linesWithEnds(), bytes, charset)).isEqualTo(lines);
      assertThat(inPieces(Transform.lines(), bytes, charset))
          .isEqualTo(lines.stream().map(line -> line.replaceFirst("\r?\n\\z", "")).toList());
    }
  }

  @Test
  void invalidBytesBecomeTheSameReplacementsAsInTheWhole() throws Exception {
    byte[] alphabet = HexFormat.of().parseHex("610a80a9bfc3e2edf09fff");
    for (int i = 0; i < 10 * CASES; i++) {
      byte[] bytes = new byte[random.nextInt(12)];
      for (int at = 0; at < bytes.length; at++) {
        bytes[at] = alphabet[random.nextInt(alphabet.length)];
      }

      assertThat(String.join("", inPieces(Transform.text(), bytes, UTF_8)))
          .as(HexFormat.of().formatHex(bytes))
          .isEqualTo(new String(bytes, UTF_8));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "GB18030"})
  void rewritingByLineKeepsEachEnd(String name) throws Exception {
    Charset charset = Charset.forName(name);
    Transform<byte[], byte[]> bracket = Transform.byLine(Transform.map(line -> "<" + line + ">"));
    for (int i = 0; i < CASES; i++) {
      String text = randomText() + "\n";

      assertThat(joined(inPieces(bracket, text.getBytes(charset), charset)))
          .isEqualTo(text.replaceAll("([^\n]*?)(\r?\n)", "<$1>$2").getBytes(charset));
    }
  }

  @Test
  void lineLimitIsBrokenByTheSameTexts() throws Exception {
    Transform<byte[], String> limited = Transform.lines().maxLineLength(4);
    for (int i = 0; i < CASES; i++) {
      byte[] bytes = utf8(randomText());
      List<String> lines = inPieces(Transform.lines(), bytes, UTF_8);

      if (lines.stream().allMatch(line -> line.length() <= 4)) {
        assertThat(inPieces(limited, bytes, UTF_8)).isEqualTo(lines);
      } else {
        assertThatThrownBy(() -> inPieces(limited, bytes, UTF_8)).isInstanceOf(IOException.class);
      }
    }
  }

  @Test
  void everyMemberOfAnArchiveIsUnpacked() throws Exception {
    for (int i = 0; i < 30; i++) {
      List<byte[]> members = List.of(utf8(randomText()), utf8(randomText()));
      byte[] archive = joined(List.of(gzip(members.get(0)), gzip(members.get(1))));

      assertThat(joined(inPieces(GUNZIP, archive, UTF_8))).isEqualTo(joined(members));
    }
  }

  private String randomText() {
    return random
        .ints(random.nextInt(15), 0, ALPHABET.size())
        .mapToObj(ALPHABET::get)
        .collect(Collectors.joining());
  }

  private <T> List<T> inPieces(Transform<byte[], T> transform, byte[] bytes, Charset charset)
      throws IOException {
    List<T> items = new ArrayList<>();
    Transform.Step<byte[]> step = transform.open(items::add, new Transform.Context(charset, 1000));
    for (byte[] piece : piecesOf(bytes, 1 + random.nextInt(8), random)) {
      step.accept(piece);
    }
    step.finish();
    return items;
  }

  private static byte[] joined(List<byte[]> chunks) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    chunks.forEach(all::writeBytes);
    return all.toByteArray();
  }
}
