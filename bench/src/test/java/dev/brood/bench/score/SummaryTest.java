package dev.brood.bench.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import org.junit.jupiter.api.Test;

class SummaryTest {
  @Test
  void neitherOrderNorAnOutlierMovesTheQuartiles() {
    assertThat(Summary.of(List.of(900.0, 2.0, 4.0, 1.0, 3.0))).isEqualTo(new Summary(2, 3, 4));
  }

  @Test
  void quartilesBetweenTwoValuesAreInterpolated() {
    assertThat(Summary.of(List.of(10.0, 20.0, 30.0, 40.0))).isEqualTo(new Summary(17.5, 25, 32.5));
  }

  @Test
  void oneValueHasNoSpread() {
    assertThat(Summary.of(List.of(7.0))).isEqualTo(new Summary(7, 7, 7));
  }

  @Test
  void noValueIsRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> Summary.of(List.of()));
  }
}
