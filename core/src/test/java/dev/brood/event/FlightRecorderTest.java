package dev.brood.event;

import static dev.brood.support.Failures.failureOf;
import static dev.brood.support.Runs.resultOf;
import static dev.brood.support.Sandbox.SLEEPER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.Brood;
import dev.brood.Command;
import dev.brood.io.Secret;
import dev.brood.result.Result;
import dev.brood.support.ChildJvm;
import dev.brood.support.Sandbox;
import dev.brood.support.StreamScenario;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The event {@code dev.brood.Run}. */
class FlightRecorderTest {
  private static final String NAME = "dev.brood.Run";

  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void eachRunIsRecordedOnceWithItsEndingAndWithoutItsSecrets() throws Exception {
    List<Event> heard = new CopyOnWriteArrayList<>();
    Result failed;
    try (Recording recording = new Recording()) {
      recording.enable(NAME);
      recording.start();
      failed =
          failureOf(
                  Command.shell("sleep 0.05; exit 3; : {}", Secret.of("hunter2"))
                      .listener(heard::add))
              .result();
      resultOf(Brood.command("echo a | cat"));
      failureOf(Command.of("no-such-program"));
      failureOf(sandbox.sh(SLEEPER).timeout(Duration.ofMillis(50)));
      recording.stop();
      recording.dump(sandbox.path("runs.jfr"));
    }

    List<RecordedEvent> runs =
        RecordingFile.readAllEvents(sandbox.path("runs.jfr")).stream()
            .filter(event -> event.getEventType().getName().equals(NAME))
            .sorted(Comparator.comparing(RecordedEvent::getStartTime))
            .toList();

    assertThat(runs)
        .extracting(run -> run.getString("outcome"))
        .containsExactly("BAD_EXIT_CODE", "SUCCEEDED", "START_FAILED", "TIMED_OUT");
    assertThat(runs).extracting(run -> run.getInt("exitCode")).containsExactly(3, 0, -1, -1);
    assertThat(runs.get(0).getString("command"))
        .isEqualTo(failed.escapedCommand())
        .doesNotContain("hunter2");
    assertThat(runs.get(0).getLong("runId")).isEqualTo(heard.get(0).runId());
    assertThat(failed.pid()).hasValue(runs.get(0).getLong("pid"));
    assertThat(runs.get(0).getDuration()).isGreaterThanOrEqualTo(Duration.ofMillis(50));
    assertThat(runs.get(1).getString("command")).isEqualTo("echo a | cat");
    assertThat(runs.get(3).getString("signal")).isEqualTo("SIGTERM");
  }

  @Test
  void noEventClassIsLoadedWhileNothingRecords() throws Exception {
    new ChildJvm(sandbox, StreamScenario.DEFAULT_LOG, "true")
        .with("-Xlog:class+load:file=classes")
        .run();

    List<String> classes = Files.readAllLines(sandbox.path("classes"));
    assertThat(classes).filteredOn(line -> line.contains(" dev.brood.Command ")).hasSize(1);
    assertThat(classes)
        .filteredOn(line -> line.contains("RunEvent") || line.contains(" jdk.jfr.Event "))
        .isEmpty();
  }

  @Test
  void runsAndLogsNeedNoModuleButTheBase() throws Exception {
    ChildJvm jvm =
        new ChildJvm(sandbox, StreamScenario.FORMATTED_LOG, "seq 1")
            .with("--limit-modules", "java.base");

    assertThat(jvm.run()).containsExactly("SUCCEEDED");
    assertThat(jvm.stderr()).hasLineCount(3);
  }
}
