package dev.brood.internal.plan;

import static dev.brood.internal.plan.Routes.STDERR;
import static dev.brood.internal.plan.Routes.STDIN;
import static dev.brood.internal.plan.Routes.STDOUT;

import dev.brood.internal.endpoint.Source;
import dev.brood.internal.endpoint.Target;
import java.util.ArrayList;
import java.util.List;

/**
 * The descriptor table of each stage, and the pipes whose other end the JVM serves. Whatever can go
 * to the child as a descriptor does, so that no byte passes through the JVM without need. Making a
 * wiring changes nothing on the system.
 */
public final class Wiring {
  /** A pipe that the JVM writes. */
  public record Inlet(int pipe, int stage, int descriptor, List<Source> sources) {}

  /** A pipe that the JVM reads. */
  public record Outlet(int pipe, int stage, int descriptor, List<Target> targets) {}

  private final List<Stage> stages;
  private final RunFiles files;
  private final Descriptor[][] tables;
  private final List<Inlet> inlets = new ArrayList<>(1);
  private final List<Outlet> outlets = new ArrayList<>(2);
  private int pipes;

  /**
   * Wires {@code pipeline}.
   *
   * @throws IllegalStateException if a file is both read and written
   */
  public Wiring(Pipeline pipeline) {
    stages = pipeline.stages();
    files = new RunFiles(stages);
    tables = new Descriptor[stages.size()][STDERR + 1];
    for (int descriptor = STDIN; descriptor <= STDERR; descriptor++) {
      for (int stage = 0; stage < stages.size(); stage++) {
        connect(stage, descriptor);
      }
    }
  }

  /** Returns how many pipes the descriptors refer to. */
  public int pipes() {
    return pipes;
  }

  /** Returns what a stage finds at descriptors 0, 1, 2 and so on. */
  public List<Descriptor> descriptors(int stage) {
    return List.of(tables[stage]);
  }

  /** Returns the pipes that the JVM writes. */
  public List<Inlet> inlets() {
    return inlets;
  }

  /** Returns the pipes that the JVM reads. */
  public List<Outlet> outlets() {
    return outlets;
  }

  /** Returns the files that the run reads and writes. */
  public RunFiles files() {
    return files;
  }

  private void connect(int stage, int descriptor) {
    Route route = stages.get(stage).routes().get(descriptor);
    if (route instanceof Route.From from) {
      tables[stage][descriptor] = input(stage, descriptor, from.sources());
    } else if (route instanceof Route.To to) {
      tables[stage][descriptor] = output(stage, descriptor, to.targets());
    } else if (route instanceof Route.Merged merged) {
      int ahead = merged.stagesAhead();
      tables[stage][descriptor] =
          ahead == 0 ? new Descriptor.SameAs(STDOUT) : tables[stage + ahead][STDOUT];
    } else if (route instanceof Route.ToNext) {
      tables[stage][descriptor] = new Descriptor.WriteEnd(pipes);
      tables[stage + 1][STDIN] = new Descriptor.ReadEnd(pipes++);
    }
  }

  private Descriptor input(int stage, int descriptor, List<Source> sources) {
    if (sources.isEmpty()) {
      return new Descriptor.Nothing();
    }
    if (sources.size() == 1) {
      if (sources.get(0) instanceof Source.Inherit) {
        return new Descriptor.Inherited();
      }
      if (sources.get(0) instanceof Source.File file && RunFiles.opensAtOnce(file.path())) {
        return new Descriptor.File(file.path(), Descriptor.Mode.READ);
      }
    }
    inlets.add(new Inlet(pipes, stage, descriptor, sources));
    return new Descriptor.ReadEnd(pipes++);
  }

  private Descriptor output(int stage, int descriptor, List<Target> targets) {
    if (targets.size() == 1) {
      if (targets.get(0) instanceof Target.Discard) {
        return new Descriptor.Nothing();
      }
      if (targets.get(0) instanceof Target.Inherit && !takesEarlierStderr(stage, descriptor)) {
        return new Descriptor.Inherited();
      }
      if (targets.get(0) instanceof Target.File file && RunFiles.opensAtOnce(file.path())) {
        return new Descriptor.File(file.path(), files.modeOf(file));
      }
    }
    outlets.add(new Outlet(pipes, stage, descriptor, targets));
    return new Descriptor.WriteEnd(pipes++);
  }

  // ProcessBuilder cannot give the JVM's stdout to a child as its stderr alone, so that is copied.
  private boolean takesEarlierStderr(int stage, int descriptor) {
    for (int earlier = 0; earlier < stage && descriptor == STDOUT; earlier++) {
      if (stages.get(earlier).routes().get(STDERR) instanceof Route.Merged merged
          && earlier + merged.stagesAhead() == stage) {
        return true;
      }
    }
    return false;
  }
}
