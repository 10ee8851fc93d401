package dev.brood;

import static dev.brood.ProcessTreeTest.THREE_SLEEPS;
import static dev.brood.ProcessTreeTest.assertOrphanEnded;
import static dev.brood.support.Failures.failureOf;
import static dev.brood.support.Sandbox.PARENT_OF_SLEEPER;
import static dev.brood.support.Sandbox.SLEEPER;
import static dev.brood.support.Sandbox.UNTIL_GO;
import static dev.brood.support.Waiting.closePromptly;
import static org.assertj.core.api.Assertions.assertThat;

import dev.brood.os.Signal;
import dev.brood.result.Outcome;
import dev.brood.support.ChildJvm;
import dev.brood.support.Pids;
import dev.brood.support.Programs;
import dev.brood.support.Sandbox;
import dev.brood.support.Scenario;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Stopping a tree from a JVM that is itself part of a run, or has a terminal. */
class TreeInChildJvmTest {
  @RegisterExtension final Sandbox sandbox = new Sandbox();

  @Test
  void nestedRunEndsWholeThoughItsJvmIsKilledOutright() throws Exception {
    Programs.require("setsid");
    List<String> nested = new ChildJvm(sandbox, Scenario.RUN, "sh", "-c", THREE_SLEEPS).argv();
    Subprocess child =
        sandbox.start(Command.of(nested).cwd(sandbox.directory()).killSignal(Signal.KILL));
    List<Long> pids = sandbox.awaitSleepers(3);

    closePromptly(child);

    assertThat(pids.subList(0, 2)).allMatch(Pids::isGone);
    assertOrphanEnded(pids.get(2));
  }

  @Test
  void stoppingANestedRunSparesTheRunAroundIt() throws Exception {
    List<String> nested =
        new ChildJvm(sandbox, Scenario.START_AND_CLOSE, "sh", "-c", PARENT_OF_SLEEPER).argv();
    Command outer = Command.shell(UNTIL_GO + "exec sleep 300").pipe(Command.of(nested));
    Subprocess child = sandbox.start(outer.cwd(sandbox.directory()));
    List<Long> inner = sandbox.awaitPids(2);

    sandbox.go();
    sandbox.awaitFile("closed");

    assertThat(inner).allMatch(Pids::isGone);
    closePromptly(child);
    assertThat(failureOf(child).result().outcome()).isEqualTo(Outcome.CANCELED);
  }

  @Test
  void treeEndsWhenTheJvmHasAControllingTerminal() throws Exception {
    Programs.require("setsid");

    List<Long> pids = closeOnTerminal(THREE_SLEEPS, 3);

    assertThat(pids.subList(0, 2)).allMatch(Pids::isGone);
    assertOrphanEnded(pids.get(2));
  }

  @Test
  void orphanWithoutItsEnvironmentEndsWhenTheJvmHasAControllingTerminal() throws Exception {
    List<Long> pids = closeOnTerminal("(env -i sleep 300 & echo $! >>pids); " + SLEEPER, 2);

    assertOrphanEnded(pids.get(0));
  }

  /** Leaves the JVM running, so that no hangup of the terminal can do Brood's work. */
  private List<Long> closeOnTerminal(String script, int sleepers) throws IOException {
    String onTerminal = ": </dev/tty && { " + script + "; }";
    new ChildJvm(sandbox, Scenario.START_AND_CLOSE, "sh", "-c", onTerminal).onTerminal().start();
    List<Long> pids = sandbox.awaitSleepers(sleepers);
    sandbox.go();
    sandbox.awaitFile("closed");
    return pids;
  }
}
