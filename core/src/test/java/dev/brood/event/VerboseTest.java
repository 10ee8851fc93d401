package dev.brood.event;

import static dev.brood.io.Port.ALL;
import static dev.brood.io.Port.STDERR;
import static dev.brood.io.Port.STDOUT;
import static dev.brood.support.Runs.resultOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.support.ChildJvm;
import dev.brood.support.Sandbox;
import dev.brood.support.StreamScenario;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.ResourceBundle;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The verbose log. */
class VerboseTest {
  private static final String SCRIPT = "echo out; echo err >&2";
  private static final String PREFIX = "\\[\\d\\d:\\d\\d:\\d\\d\\.\\d{3}] \\[\\d+] ";
  private static final String ESCAPE = "\033";

  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void levelsShowNothingThenTheCommandAndItsEndThenItsLines() {
    assertThat(logOf(SCRIPT, Verbose.NONE)).isEmpty();
    assertThat(logOf(SCRIPT, Verbose.SHORT))
        .containsExactly("INFO $ sh -c '" + SCRIPT + "'", "INFO done");
    assertThat(logOf("seq 2", Verbose.FULL))
        .containsExactly("INFO $ sh -c 'seq 2'", "INFO   1", "INFO   2", "INFO done");
  }

  @Test
  void eachStreamCanBeShownOrHiddenAndTheLastCallWins() {
    assertThat(logOf(SCRIPT, Verbose.SHORT.showing(STDERR))).hasSize(3).contains("INFO   err");
    assertThat(logOf(SCRIPT, Verbose.FULL.hiding(STDERR))).hasSize(3).contains("INFO   out");
    assertThat(logOf(SCRIPT, Verbose.FULL.hiding(ALL).showing(STDOUT)))
        .hasSize(3)
        .contains("INFO   out");
    assertThat(logOf(SCRIPT, Verbose.NONE.showing(ALL)))
        .containsExactlyInAnyOrder("INFO   out", "INFO   err");
  }

  @Test
  void failureIsAWarningThatSaysWhy() {
    assertThat(logOf("exit 3", Verbose.SHORT))
        .hasSize(2)
        .last()
        .asString()
        .startsWith("WARNING failed")
        .contains("exit code 3");
  }

  @Test
  void controlCharactersAreMadeVisible() {
    List<String> log = logOf("printf 'a\\033[31mb\\rc\\007\\302\\233' # \033\n", Verbose.FULL);

    assertThat(log)
        .hasSize(3)
        .allSatisfy(line -> assertThat(line).doesNotContainPattern("\\p{Cc}"));
    assertThat(log.get(1)).containsSubsequence("a", "[31mb", "c");
  }

  @Test
  void formatterGetsEachEventWithItsUsualLineAndCanDropIt() {
    Verbose linesOnly =
        Verbose.FULL.formattedBy(
            (event, usual) ->
                event instanceof Event.Line line ? usual + " on " + line.port() : null);

    assertThat(logOf("echo a", linesOnly)).containsExactly("INFO   a on stdout");
  }

  @Test
  void variableTurnsOnAPlainLogOnStderr() throws Exception {
    assertThat(stderrWith("BROOD_VERBOSE=full", StreamScenario.DEFAULT_LOG).lines())
        .satisfiesExactly(
            line -> assertThat(line).matches(PREFIX + "\\$ sh -c 'seq 1'"),
            line -> assertThat(line).matches(PREFIX + "  1"),
            line -> assertThat(line).matches(PREFIX + "done in .*s"));
    assertThat(stderrWith("BROOD_VERBOSE=short", StreamScenario.DEFAULT_LOG)).hasLineCount(2);
  }

  @Test
  void variableCanSayNoneAndYieldsToTheCommand() throws Exception {
    assertThat(stderrWith("BROOD_VERBOSE=none", StreamScenario.DEFAULT_LOG)).isEmpty();
    assertThat(stderrWith("BROOD_VERBOSE=full", StreamScenario.NO_LOG)).isEmpty();
  }

  @Test
  void unknownLevelIsRefusedBeforeAnythingStarts() throws Exception {
    List<String> said =
        new ChildJvm(sandbox, StreamScenario.DEFAULT_LOG, "touch started")
            .through("env", "BROOD_VERBOSE=loud")
            .run();

    assertThat(said).singleElement().asString().contains("BROOD_VERBOSE", "loud", "short");
    assertThat(sandbox.path("started")).doesNotExist();
  }

  @Test
  void terminalGetsColourUnlessNoColorIsSetOrAFormatterWritesTheLine() throws Exception {
    assertThat(terminalWith("NO_COLOR=", StreamScenario.DEFAULT_LOG))
        .contains("done in", ESCAPE + "[");
    assertThat(terminalWith("NO_COLOR=1", StreamScenario.DEFAULT_LOG))
        .contains("done in")
        .doesNotContain(ESCAPE);
    assertThat(terminalWith("NO_COLOR=", StreamScenario.FORMATTED_LOG))
        .contains("done in")
        .doesNotContain(ESCAPE);
  }

  @Test
  void redirectedStderrGetsNoColourThoughStdoutIsATerminal() throws Exception {
    new ChildJvm(sandbox, StreamScenario.DEFAULT_LOG, "true")
        .through(
            "env",
            "TERM=xterm",
            "NO_COLOR=",
            "BROOD_VERBOSE=short",
            "sh",
            "-c",
            "exec \"$@\" 2>log",
            "sh")
        .onTerminal()
        .run();

    assertThat(Files.readString(sandbox.path("log"))).contains("done in").doesNotContain(ESCAPE);
  }

  private String stderrWith(String variable, StreamScenario scenario) throws IOException {
    ChildJvm jvm = new ChildJvm(sandbox, scenario, "seq 1").through("env", "TERM=xterm", variable);
    assertThat(jvm.run()).containsExactly("SUCCEEDED");
    return jvm.stderr();
  }

  private String terminalWith(String variable, StreamScenario scenario) throws IOException {
    return String.join(
        "\n",
        new ChildJvm(sandbox, scenario, "true")
            .through("env", "TERM=xterm", "BROOD_VERBOSE=short", variable)
            .onTerminal()
            .run());
  }

  /** Returns each entry's level and text, without the run's number and duration. */
  private List<String> logOf(String script, Verbose verbose) {
    List<String> log = new CopyOnWriteArrayList<>();
    System.Logger logger =
        new System.Logger() {
          @Override
          public String getName() {
            return "test";
          }

          @Override
          public boolean isLoggable(Level level) {
            return true;
          }

          @Override
          public void log(Level level, ResourceBundle bundle, String text, Throwable thrown) {
            log.add(
                level
                    + " "
                    + text.replaceFirst("^\\[\\d+] ", "").replaceFirst("^done in .*", "done"));
          }

          @Override
          public void log(Level level, ResourceBundle bundle, String format, Object... values) {
            assertThat(values).isNullOrEmpty();
            log(level, bundle, format, (Throwable) null);
          }
        };
    resultOf(sandbox.sh(script).unchecked().verbose(verbose.to(logger)));
    return log;
  }
}
