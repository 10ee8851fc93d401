package dev.brood.internal.text;

import static dev.brood.support.Samples.piecesOf;
import static dev.brood.support.Samples.utf8;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Properties of masking, over an alphabet so small that secrets overlap and touch. */
class MaskTest {
  private static final int CASES = 5000;

  private final Random random = new Random(19_700_101);

  @Test
  void maskingInPiecesEqualsMaskingTheWhole() {
    for (int i = 0; i < CASES; i++) {
      List<String> secrets = List.of(text("ab\n", 1, 5), text("ab", 1, 4));
      Mask mask = Mask.of(secrets);
      String text = text("aabb\r\n", 0, 30);
      Mask.Stream stream = mask.stream();
      StringBuilder masked = new StringBuilder();

      for (byte[] piece : piecesOf(utf8(text), 4, random)) {
        masked.append(stream.next(new String(piece, UTF_8))).append(stream.next(""));
      }

      assertThat(masked + stream.end()).as("%s in %s", secrets, text).isEqualTo(mask.apply(text));
    }
  }

  @Test
  void noSecretIsLeftAndOtherTextIsUnchanged() {
    for (int i = 0; i < CASES; i++) {
      String secret = text("ab", 1, 5);
      String text = text("abc", 0, 20);

      String masked = Mask.of(List.of(secret)).apply(text);

      assertThat(masked).doesNotContain(secret);
      assertThat(masked.equals(text)).isEqualTo(!text.contains(secret));
      assertThat(masked.replaceAll("[^c]", "")).isEqualTo(text.replaceAll("[^c]", ""));
    }
  }

  @Test
  void noPieceOfATextShowsAnyOfItsSecret() {
    Mask mask = Mask.of(List.of("SECRET"));
    String text = "a SECRET b SECRETSECRET c";

    for (int start = 0; start < text.length(); start++) {
      for (int end = start; end <= text.length(); end++) {
        String piece = text.substring(start, end);
        assertThat(mask.applyToPiece(piece, true, true)).as(piece).doesNotContainPattern("[A-Z]");
      }
    }
  }

  @Test
  void overlappingSecretsAreHiddenWholeAndAnEmptyOneHidesNothing() {
    assertThat(Mask.of(List.of("abc", "bcd", "")).apply("-abcd-")).isEqualTo("-***-");
  }

  private String text(String alphabet, int shortest, int longest) {
    return random
        .ints(random.nextInt(shortest, longest + 1), 0, alphabet.length())
        .mapToObj(at -> alphabet.substring(at, at + 1))
        .collect(Collectors.joining());
  }
}
