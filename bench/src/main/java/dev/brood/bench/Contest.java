package dev.brood.bench;

import dev.brood.bench.contender.Contender;
import dev.brood.bench.row.Row;
import dev.brood.bench.score.Sample;
import dev.brood.bench.score.Scores;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * Runs one row. Only one contender works at a time, and the order rotates with each round, so that
 * a drift in the machine's speed falls on all alike. One that fails drops out.
 */
final class Contest {
  private final Row row;
  private final Options options;
  private final Launcher launcher;
  private final Workspace workspace;
  private final Map<Contender, Entrant> entrants = new EnumMap<>(Contender.class);
  private final Scores scores = new Scores();

  Contest(Row row, Options options, Launcher launcher, Workspace workspace) {
    this.row = row;
    this.options = options;
    this.launcher = launcher;
    this.workspace = workspace;
  }

  Scores run() throws IOException, InterruptedException {
    try {
      for (Contender contender : options.contendersOf(row)) {
        enter(contender);
      }
      for (int round = -row.warmUpRounds(); !dueIn(round).isEmpty(); round++) {
        for (Map.Entry<Contender, Entrant> due : dueIn(round)) {
          play(due.getKey(), due.getValue(), round >= 0);
        }
      }
      return scores;
    } finally {
      workspace.stopEntrants();
    }
  }

  private void enter(Contender contender) throws IOException, InterruptedException {
    try {
      Entrant entrant = workspace.start(launcher.command(row, contender));
      entrant.awaitReady();
      entrants.put(contender, entrant);
    } catch (IOException e) {
      fail(contender, e);
    }
  }

  private List<Map.Entry<Contender, Entrant>> dueIn(int round) {
    List<Map.Entry<Contender, Entrant>> due = new ArrayList<>();
    entrants.forEach(
        (contender, entrant) -> {
          if (round < options.rounds().orElse(row.rounds(contender))) {
            due.add(Map.entry(contender, entrant));
          }
        });
    Collections.rotate(due, -round);
    return due;
  }

  private void play(Contender contender, Entrant entrant, boolean counts) throws IOException {
    try {
      Sample sample = entrant.round();
      if (counts) {
        scores.add(contender, sample);
      }
    } catch (IOException e) {
      fail(contender, e);
    }
  }

  private void fail(Contender contender, IOException cause) throws IOException {
    workspace.requireOpen();
    System.err.printf(
        "bench: %s failed in the row \"%s\": %s%n",
        contender.label(), row.id(), cause.getMessage());
    entrants.remove(contender);
    scores.fail(contender);
  }
}
