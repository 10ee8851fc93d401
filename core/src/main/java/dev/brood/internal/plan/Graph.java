package dev.brood.internal.plan;

import static dev.brood.internal.plan.Routes.STDERR;
import static dev.brood.internal.plan.Routes.STDOUT;

import dev.brood.internal.endpoint.Coupling;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * How the stages of a pipeline are connected. Every connection leads to a later stage.
 *
 * @param head the stage that takes the pipeline's input
 * @param tail the stage that gives the pipeline's output
 */
public record Graph(int size, List<Connection> connections, int head, int tail) {
  static final Graph SINGLE = new Graph(1, List.of(), 0, 0);

  /** Which of two graphs that are joined the whole is entered and left by. */
  public enum Shape {
    /** In by the first, out by the second. */
    PIPE,
    /** In and out by the first. */
    BRANCH,
    /** In and out by the second. */
    FEED
  }

  /** Returns whether some output of a stage goes to another. */
  public boolean feedsAnother(int stage) {
    for (Connection connection : connections) {
      if (connection.fromStage() == stage) {
        return true;
      }
    }
    return false;
  }

  /** Returns the stages that feed {@code stage}, each once. */
  public List<Integer> sourcesOf(int stage) {
    List<Integer> sources = new ArrayList<>(0);
    for (Connection connection : connections) {
      if (connection.toStage() == stage && !sources.contains(connection.fromStage())) {
        sources.add(connection.fromStage());
      }
    }
    sources.sort(null);
    return sources;
  }

  /** Returns this graph's tail connected to the head of {@code next}, whose stages come after. */
  Graph join(Graph next, Coupling coupling, Shape shape) {
    List<Connection> all = new ArrayList<>(connections);
    for (Connection connection : next.connections) {
      all.add(connection.shifted(size));
    }
    boolean both = coupling.from() == Coupling.ALL;
    for (int from : both ? List.of(STDOUT, STDERR) : List.of(coupling.from())) {
      all.add(new Connection(tail, from, size + next.head, coupling.to(), coupling.filter()));
    }
    return new Graph(
        size + next.size,
        List.copyOf(all),
        shape == Shape.FEED ? size + next.head : head,
        shape == Shape.BRANCH ? tail : size + next.tail);
  }

  /** Returns whether an output of one stage reaches another stage, directly or through others. */
  boolean leadsTo(int stage, int descriptor, int other) {
    BitSet reached = new BitSet();
    leaving(stage, descriptor).forEach(first -> reached.set(first.toStage()));
    for (int next = reached.nextSetBit(0); next >= 0; next = reached.nextSetBit(next + 1)) {
      for (Connection connection : connections) {
        if (connection.fromStage() == next) {
          reached.set(connection.toStage());
        }
      }
    }
    return reached.get(other);
  }

  List<Connection> leaving(int stage, int descriptor) {
    return connections.isEmpty()
        ? connections
        : connections.stream().filter(one -> one.leaves(stage, descriptor)).toList();
  }

  List<Connection> entering(int stage, int descriptor) {
    return connections.isEmpty()
        ? connections
        : connections.stream().filter(one -> one.enters(stage, descriptor)).toList();
  }
}
