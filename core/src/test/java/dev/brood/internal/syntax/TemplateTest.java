package dev.brood.internal.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.brood.io.Port;
import dev.brood.result.Captured;
import dev.brood.result.Result;
import java.io.File;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TemplateTest {
  @Test
  void anyWhitespaceSeparatesWords() {
    assertThat(words("  git\tlog\r\n   -n 3\n")).containsExactly("git", "log", "-n", "3");
  }

  @Test
  void quotesGroupAndJoinWhatTheyTouch() {
    assertThat(words("a 'b c' \"d 'e'\" f'g h'i '' \"\""))
        .containsExactly("a", "b c", "d 'e'", "fg hi", "", "");
  }

  @Test
  void aBackslashEscapesOnlyASpaceOrAQuote() {
    assertThat(words("C:\\tools \\d+ a\\ b it\\'s \"say \\\"hi\\\"\" \\\\host end\\"))
        .containsExactly("C:\\tools", "\\d+", "a b", "it's", "say \"hi\"", "\\\\host", "end\\");
  }

  @Test
  void nothingIsExpanded() {
    assertThat(words("echo $HOME * ~ `id` a;b # &"))
        .containsExactly("echo", "$HOME", "*", "~", "`id`", "a;b", "#", "&");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "a b", "'", "\"", "|", ">", "&&", "{}", "$(id)", "a\nb", "\\"})
  void aValueIsOneArgumentWhateverItHolds(String value) {
    assertThat(words("echo {} --out={}.txt", value, value))
        .containsExactly("echo", value, "--out=" + value + ".txt");
  }

  @Test
  void bracesInQuotesArePlainText() {
    assertThat(words("find {} -exec rm '{}' \"{}\" {a} ;", "."))
        .containsExactly("find", ".", "-exec", "rm", "{}", "{}", "{a}", ";");
  }

  @Test
  void aParsedLineHasNoPlaceholders() {
    assertThat(Template.parse("xargs -I {} echo {}"))
        .containsExactly(List.of("xargs", "-I", "{}", "echo", "{}"));
  }

  @Test
  void eachAcceptedTypeGivesItsText() {
    Result result =
        Result.builder("x", "x")
            .output(
                Port.STDOUT,
                Captured.of("main\n".getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8))
            .build();
    assertThat(
            words(
                "{} {} {} {} {} {} {} {} {}",
                CharBuffer.wrap("p"),
                3,
                1.5,
                new BigDecimal("1E+3"),
                Path.of("a b"),
                new File("f"),
                URI.create("file:/x?y"),
                DayOfWeek.MONDAY,
                result))
        .containsExactly("p", "3", "1.5", "1000", "a b", "f", "file:/x?y", "MONDAY", "main");
  }

  @Test
  void pluralValuesGiveOneArgumentForEachElement() {
    assertThat(
            words(
                "p {} {} {} {} {}",
                List.of("a b", List.of("c")),
                new int[] {1, 2},
                Optional.of("x"),
                Optional.empty(),
                List.of()))
        .containsExactly("p", "a b", "c", "1", "2", "x");
  }

  @Test
  void aLoneArrayThatJavaSpreadsIsStillOneValue() {
    assertThat(Template.expand("ls {}", new String[] {"a", "b"}))
        .containsExactly(List.of("ls", "a", "b"));
    assertThat(Template.expand("ls {}", new String[0])).containsExactly(List.of("ls"));
    assertThat(Template.expand("cp {} to {}", new String[] {"a", "b"}))
        .containsExactly(List.of("cp", "a", "to", "b"));
  }

  @Test
  void aPluralValueRepeatsTheTextThatItTouches() {
    assertThat(words("cc -I{}/{} --out={}", List.of("a", "b"), "include", Optional.empty()))
        .containsExactly("cc", "-Ia/include", "-Ib/include");
  }

  @Test
  void anUnquotedBarMakesAPipeline() {
    assertThat(Template.expand("a '|' | b|c {}", new Object[] {"|"}))
        .containsExactly(List.of("a", "|"), List.of("b"), List.of("c", "|"));
  }

  @ParameterizedTest
  @CsvSource({
    ">, Output.file",
    ">>, Output.append",
    "<, Input.file",
    "2>&1, mergeStderr",
    "2>/dev/null, Output.discard",
    "&&, run()",
    "||, unchecked"
  })
  void aBareOperatorIsRefusedWithTheMethodToUse(String operator, String method) {
    assertRefused("a " + operator + " b", operator, method);
    assertThat(words("a '" + operator + "'")).containsExactly("a", operator);
  }

  @Test
  void anOperatorInsideAWordIsText() {
    assertThat(words("git log --format=%an<%ae> a>=1"))
        .containsExactly("git", "log", "--format=%an<%ae>", "a>=1");
  }

  @Test
  void aMalformedLineIsRefusedWithItsFault() {
    assertRefused("echo 'open", "' quote", "never closed");
    assertRefused(" \n", "is empty");
    assertRefused("a |", "one side of a |");
    assertRefused("| a", "one side of a |");
    assertRefused("a\0b", "NUL");
  }

  @Test
  void theWrongCountOfValuesIsRefusedWithBothCounts() {
    assertValuesRefused("a {} {}", new Object[] {1}, "2 unquoted {} but was given 1 value");
    assertValuesRefused("a '{}'", new Object[] {1, 2}, "0 unquoted {} but was given 2 values");
  }

  @Test
  void aBadValueIsRefusedWithItsPosition() {
    List<Object> cycle = new ArrayList<>();
    cycle.add(List.of(cycle));
    assertSecondRefused(null, "it is null");
    assertSecondRefused(Arrays.asList("a", null), "an element is null");
    assertSecondRefused(true, "its type is java.lang.Boolean");
    assertSecondRefused("a\0", "it holds a NUL");
    assertSecondRefused(new char[] {'a'}, "it is a char[]");
    assertSecondRefused(cycle, "it is nested");
    assertSecondRefused(Path.of(URI.create("jrt:/java.base")), "\"/modules/java.base\" is not on");
    assertValuesRefused("a {}", null, "Value 1 of the template is refused: it is null");
    assertValuesRefused("a {}{}", new Object[] {List.of(), List.of()}, "two collections");
  }

  private static List<String> words(String template, Object... values) {
    List<List<String>> stages = Template.expand(template, values);
    assertThat(stages).hasSize(1);
    return stages.get(0);
  }

  private static void assertRefused(String line, String... facts) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Template.parse(line))
        .withMessageContainingAll(facts);
  }

  private static void assertSecondRefused(Object value, String fact) {
    assertValuesRefused(
        "a {} {}", new Object[] {1, value}, "Value 2 of the template is refused: " + fact);
  }

  private static void assertValuesRefused(String template, Object[] values, String fact) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Template.expand(template, values))
        .withMessageContaining(fact);
  }
}
