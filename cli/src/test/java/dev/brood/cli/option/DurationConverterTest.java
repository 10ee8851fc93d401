package dev.brood.cli.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.TypeConversionException;

class DurationConverterTest {
  private final DurationConverter converter = new DurationConverter();

  @ParameterizedTest
  @CsvSource({
    "10, PT10S",
    "10s, PT10S",
    "500ms, PT0.5S",
    ".25, PT0.25S",
    "1.5m, PT90S",
    "2h, PT2H",
    "1d, PT24H",
    "0, PT0S"
  })
  void aNumberIsScaledByItsUnit(String text, Duration expected) {
    assertThat(converter.convert(text)).isEqualTo(expected);
  }

  @Test
  void aTinyDurationDoesNotBecomeZero() {
    assertThat(converter.convert("0.0000000001")).isEqualTo(Duration.ofNanos(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "s", ".", "-1", "1 s", "1,5", "1e3", "1M", "10sec", "1h30m"})
  void anythingElseIsRefusedWithExamples(String text) {
    assertThatThrownBy(() -> converter.convert(text))
        .isInstanceOf(TypeConversionException.class)
        .hasMessageContainingAll("'" + text + "'", "500ms");
  }

  @Test
  void aDurationThatOverflowsIsRefused() {
    assertThatThrownBy(() -> converter.convert("999999d")).hasMessageContaining("too long");
  }
}
