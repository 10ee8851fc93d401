package dev.brood.io;

import static dev.brood.io.Port.STDIN;
import static dev.brood.io.Port.STDOUT;
import static dev.brood.support.Failures.failureOf;
import static dev.brood.support.Runs.resultOf;
import static dev.brood.support.Samples.FLOOD_SUM;
import static dev.brood.support.Samples.UPPER_CASE;
import static dev.brood.support.Samples.floodBytes;
import static dev.brood.support.Samples.sumOf;
import static dev.brood.support.Samples.utf8;
import static dev.brood.support.Sandbox.SLEEPER;
import static dev.brood.support.Waiting.closePromptly;
import static dev.brood.support.Waiting.promptly;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.Command;
import dev.brood.Subprocess;
import dev.brood.support.Sandbox;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Transforms, in each place where one can stand. */
class TransformTest {
  private static final Command CAT = Command.of("cat");

  @RegisterExtension final Sandbox sandbox = new Sandbox();

  enum Place {
    INPUT,
    OUTPUT,
    LINK;

    /** Returns the command that captures {@code bytes} as {@code transform} has changed them. */
    Command passing(byte[] bytes, Transform<byte[], byte[]> transform) {
      return switch (this) {
        case INPUT -> CAT.stdin(Input.bytes(bytes).through(transform));
        case OUTPUT -> CAT.input(bytes).stdout(Output.capture().through(transform));
        case LINK -> CAT.input(bytes).pipe(CAT, Link.from(STDOUT).through(transform));
      };
    }
  }

  record Pair(String name, int number) {}

  @ParameterizedTest
  @EnumSource
  void lineGivesAnyNumberOfLinesThatEndAsItDid(Place place) {
    Transform<String, String> repeat =
        Transform.flatMap(
            (line, downstream) ->
                Collections.nCopies(Integer.parseInt(line), line).forEach(downstream));

    assertThat(resultOf(place.passing(utf8("0\n2\r\n1\n"), Transform.byLine(repeat))).stdoutBytes())
        .asString(UTF_8)
        .isEqualTo("2\r\n2\r\n1\n");
  }

  @ParameterizedTest
  @EnumSource
  void finalFlushGoesThroughTheRestOfTheChainAndEachRunHasItsOwnState(Place place) {
    Command command = place.passing(utf8("a\nb"), Transform.byLine(counting()).andThen(UPPER_CASE));

    assertThat(resultOf(command).stdout()).isEqualTo("2 LINES");
    assertThat(resultOf(command).stdout()).isEqualTo("2 LINES");
    assertThat(resultOf(place.passing(new byte[0], Transform.byLine(counting()))).stdout())
        .isEqualTo("0 lines");
  }

  @ParameterizedTest
  @EnumSource
  void floodPassesUnchanged(Place place) {
    assertThat(sumOf(resultOf(place.passing(floodBytes(), UPPER_CASE)).stdoutBytes()))
        .isEqualTo(FLOOD_SUM);
  }

  @ParameterizedTest
  @EnumSource
  void contextIsTheCommandsUnlessTheTransformHasItsOwnLimit(Place place) {
    List<Transform.Context> contexts = new CopyOnWriteArrayList<>();
    Transform<byte[], byte[]> spy =
        (downstream, context) -> {
          contexts.add(context);
          return downstream::accept;
        };

    resultOf(
        place
            .passing(utf8("a"), spy.andThen(spy.maxLineLength(7)))
            .charset(ISO_8859_1)
            .maxBuffer(99));

    assertThat(contexts)
        .containsExactlyInAnyOrder(
            new Transform.Context(ISO_8859_1, 99), new Transform.Context(ISO_8859_1, 7));
  }

  @Test
  void transformsOfInputsAndLinksApplyInTheOrderOfTheCallsAndThoseOfTargetsInReverse() {
    Command command =
        CAT.stdin(Input.text("x").through(appending("1")).through(appending("2")))
            .pipe(CAT, Link.from(STDOUT).through(appending("3")).to(STDIN).through(appending("4")))
            .stdout(Output.capture().through(appending("6")).through(appending("5")));

    assertThat(resultOf(command).stdout()).isEqualTo("x123456");
  }

  @Test
  void recordsGoInAndComeOut() {
    Transform<Pair, byte[]> encoder =
        Transform.<Pair, String>map(pair -> pair.name() + pair.number())
            .andThen(Transform.encodeLines());
    Transform<byte[], Pair> decoder =
        Transform.lines()
            .andThen(
                Transform.map(
                    line -> new Pair(line.substring(0, 1), Integer.parseInt(line.substring(1)))));
    List<Pair> sorted = new ArrayList<>();

    resultOf(
        Command.of("sort")
            .stdin(Input.from(List.of(new Pair("b", 1), new Pair("a", 2)), encoder))
            .stdout(Output.each(decoder, sorted::add)));

    assertThat(sorted).containsExactly(new Pair("a", 2), new Pair("b", 1));
  }

  @Test
  void openPipesAreTransformedLineByLineAndFlushedOnClose() throws Exception {
    Subprocess child =
        sandbox.start(
            CAT.stdin(Input.pipe().through(appending("!")))
                .stdout(Output.pipe().through(UPPER_CASE)));

    child.stdin().write(utf8("a\nb"));
    assertThat(promptly(() -> child.stdout().readNBytes(3))).asString(UTF_8).isEqualTo("A!\n");
    child.stdin().close();

    assertThat(promptly(child.stdout()::readAllBytes)).asString(UTF_8).isEqualTo("B!\n");
  }

  @Test
  void outputSoFarIsFlushedThroughATransformOnAFailureOrAStop() throws Exception {
    Output counted = Output.capture().through(Transform.byLine(counting()));
    Subprocess child = sandbox.start(sandbox.sh("printf 'a\\nb'; " + SLEEPER).stdout(counted));
    sandbox.awaitPids(1);

    closePromptly(child);

    assertThat(failureOf(child).result().stdout()).isEqualTo("2 lines");
    assertThat(failureOf(sandbox.sh("echo a; exit 3").stdout(counted)).result().stdout())
        .isEqualTo("1 lines");
  }

  private static Transform<byte[], byte[]> appending(String suffix) {
    return Transform.byLine(Transform.map(line -> line + suffix));
  }

  private static Transform<String, String> counting() {
    return (downstream, context) ->
        new Transform.Step<>() {
          private int count;

          @Override
          public void accept(String line) {
            count++;
          }

          @Override
          public void finish() {
            downstream.accept(count + " lines");
          }
        };
  }
}
