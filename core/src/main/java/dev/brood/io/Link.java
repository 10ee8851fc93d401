package dev.brood.io;

import dev.brood.internal.endpoint.Coupling;
import dev.brood.internal.endpoint.Filter;
import dev.brood.internal.endpoint.Opener;

/** Says which output of one process is which input of another. Immutable. */
public final class Link {
  static {
    new Opener() {
      @Override
      protected Object contentOf(Object link) {
        return ((Link) link).coupling;
      }
    }.install(Coupling.class);
  }

  private final Coupling coupling;

  private Link(Coupling coupling) {
    this.coupling = coupling;
  }

  /**
   * Returns the link from this output to stdin.
   *
   * @throws IllegalArgumentException for {@link Port#STDIN}
   */
  public static Link from(Port output) {
    if (output.equals(Port.STDIN)) {
      throw new IllegalArgumentException("A link cannot begin at stdin");
    }
    return new Link(new Coupling(output.number(), Port.STDIN.number(), null));
  }

  /**
   * Returns this link leading to another input.
   *
   * @throws IllegalArgumentException for {@link Port#STDOUT}, {@link Port#STDERR} or {@link
   *     Port#ALL}
   */
  public Link to(Port input) {
    if (!input.equals(Port.STDIN) && input.number() <= Port.STDERR.number()) {
      throw new IllegalArgumentException("A link cannot end at " + input);
    }
    return new Link(new Coupling(coupling.from(), input.number(), coupling.filter()));
  }

  /** Returns this link with a transform after those it has. The bytes then pass through the JVM. */
  public Link through(Transform<byte[], byte[]> transform) {
    Filter earlier = coupling.filter();
    Filter filter =
        new TransformFilter(
            earlier instanceof TransformFilter first
                ? first.transform().andThen(transform)
                : transform);
    return new Link(new Coupling(coupling.from(), coupling.to(), filter));
  }
}
