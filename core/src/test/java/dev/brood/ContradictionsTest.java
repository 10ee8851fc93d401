package dev.brood;

import static dev.brood.io.Port.ALL;
import static dev.brood.io.Port.STDERR;
import static dev.brood.io.Port.STDIN;
import static dev.brood.io.Port.STDOUT;
import static dev.brood.support.Samples.GZIP;
import static dev.brood.support.Samples.UPPER_CASE;
import static dev.brood.support.Sandbox.SLEEPER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.brood.event.Event;
import dev.brood.io.Input;
import dev.brood.io.Link;
import dev.brood.io.Output;
import dev.brood.io.Port;
import dev.brood.io.Transform;
import dev.brood.support.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Settings that cannot all hold are refused before anything starts. */
class ContradictionsTest {
  private static final Link OUT = Link.from(STDOUT);
  private static final Port THREE = Port.of(3);

  @RegisterExtension final Sandbox sandbox = new Sandbox();

  private final List<Event> events = new CopyOnWriteArrayList<>();
  private Command command;

  @BeforeEach
  void makeCommand() {
    command = sandbox.sh(SLEEPER).listener(events::add);
  }

  @AfterEach
  void nothingHasStarted() {
    assertThat(events).isEmpty();
    assertThat(sandbox.path("pids")).doesNotExist();
  }

  @Test
  void portOfTheWrongDirectionIsRefused() {
    for (Port output : List.of(STDOUT, STDERR, ALL)) {
      refusedAtOnce(() -> command.input(output, Input.text("a")));
      refusedAtOnce(() -> OUT.to(output));
    }
    refusedAtOnce(() -> command.output(STDIN, Output.capture()));
    refusedAtOnce(() -> command.stream(STDIN, Transform.lines()));
    refusedAtOnce(() -> Link.from(STDIN));
  }

  @Test
  void targetsAndSourcesThatExcludeEachOtherAreRefused() {
    refusedAtOnce(() -> command.all());
    refusedAtOnce(() -> command.all(Output.discard(), Output.capture()));
    refusedAtOnce(() -> command.stdout(Output.capture().tail(1), Output.capture().prefixed("> ")));
    refusedAtOnce(() -> command.output(THREE, Output.pipe(), Output.pipe().through(GZIP)));
    refusedAtOnce(() -> command.input(THREE, Input.text("a"), Input.pipe().through(GZIP)));
  }

  @Test
  void linkBetweenPortsThatAreTakenIsRefused() {
    refusedAtOnce(() -> command.branch(command.input("a"), OUT));
    refusedAtOnce(() -> command.input("a").fedBy(command, OUT));
    refusedAtOnce(() -> command.stdout(Output.discard()).branch(command, OUT));
    refusedAtOnce(() -> command.mergeStderr().pipe(command, Link.from(STDERR)));
    refusedAtOnce(() -> command.input(THREE, Input.text("a")).pipe(command, Link.from(THREE)));
    refusedAtOnce(() -> command.pipe(command.output(THREE, Output.capture()), OUT.to(THREE)));
    refusedAtOnce(() -> command.pipe(command, OUT.to(THREE)).pipe(command, Link.from(THREE)));
  }

  @Test
  void settingThatContradictsAnEarlierLinkIsRefusedAtTheStart() {
    refusedAtStart(command.fedBy(command, OUT).input("a"));
    refusedAtStart(command.branch(command, OUT).stdout(Output.discard()));
    refusedAtStart(command.pipe(command, Link.from(STDERR)).mergeStderr());
    refusedAtStart(command.pipe(command, OUT.to(THREE)).output(THREE, Output.capture()));
  }

  @Test
  void inheritedDescriptorAboveStderrMustStandAlone() {
    refusedAtStart(command.output(THREE, Output.inherit(), Output.capture()));
    refusedAtStart(command.output(THREE, Output.inherit().prefixed("> ")));
    refusedAtStart(command.input(THREE, Input.inherit(), Input.text("a")));
    refusedAtStart(command.input(THREE, Input.inherit().through(GZIP)));
  }

  @Test
  void oneFileCannotBeInputAndOutputAndIsLeftUnharmed() throws Exception {
    Path path = sandbox.write("file", "precious");
    Command reading = command.stdin(Input.file(path).through(UPPER_CASE));

    refusedAtStart(reading.stdout(Output.file(path).prefixed("> ")));
    refusedAtStart(reading.all(Output.file(path)));
    refusedAtStart(reading.branch(command.stdout(Output.append(path)), OUT));
    assertThat(path).hasContent("precious");
  }

  @Test
  void openPipeThatTheCallerCouldNotReachIsRefused() {
    Command open = command.stderr(Output.pipe().prefixed("> "));

    assertThatIllegalStateException().isThrownBy(command.all(Output.pipe())::run);
    assertThatIllegalStateException().isThrownBy(command.branch(open, OUT)::runAsync);
    assertThatIllegalStateException().isThrownBy(open::lines);
    assertThatIllegalStateException().isThrownBy(open::asInputStream);
    assertThatIllegalStateException().isThrownBy(open::asOutputStream);
    assertThatIllegalStateException().isThrownBy(open::asDuplex);
    refusedAtStart(
        command.stdin(Input.pipe()).pipe(command.fedBy(command.stdin(Input.pipe()), OUT)));
  }

  @Test
  void streamThatIsTakenCannotBeOffered() {
    assertThatIllegalStateException().isThrownBy(command.input("a")::asOutputStream);
    assertThatIllegalStateException().isThrownBy(command.input("a")::asDuplex);
    assertThatIllegalStateException().isThrownBy(command.fedBy(command, OUT)::asOutputStream);
    assertThatIllegalStateException()
        .isThrownBy(() -> command.mergeStderr().stream(STDERR, Transform.lines()));
  }

  private static void refusedAtOnce(Supplier<Object> call) {
    assertThatIllegalArgumentException().isThrownBy(call::get);
  }

  private void refusedAtStart(Command contradictory) {
    assertThatIllegalStateException().isThrownBy(() -> sandbox.start(contradictory));
  }
}
