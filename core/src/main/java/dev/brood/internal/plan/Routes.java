package dev.brood.internal.plan;

import dev.brood.internal.endpoint.Target;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Where each descriptor of a stage leads.
 *
 * @param chosen the descriptors whose route was set on the command itself, and is no default
 */
public record Routes(Map<Integer, Route> byDescriptor, Set<Integer> chosen) {
  public static final int STDIN = 0;
  public static final int STDOUT = 1;
  public static final int STDERR = 2;

  private static final Route CAPTURE = new Route.To(List.of(new Target.Capture()));

  static final Routes DEFAULT =
      new Routes(
          Map.of(STDIN, new Route.From(List.of()), STDOUT, CAPTURE, STDERR, CAPTURE), Set.of());

  /** Returns a descriptor's name for messages. */
  public static String nameOf(int descriptor) {
    return switch (descriptor) {
      case STDIN -> "stdin";
      case STDOUT -> "stdout";
      case STDERR -> "stderr";
      default -> "descriptor " + descriptor;
    };
  }

  /** Returns these routes as defaults, which give way to a pipe. */
  public Routes asDefaults() {
    return new Routes(byDescriptor, Set.of());
  }

  Route get(int descriptor) {
    return Objects.requireNonNull(byDescriptor.get(descriptor));
  }

  Routes with(int descriptor, Route route) {
    Map<Integer, Route> routes = new HashMap<>(byDescriptor);
    routes.put(descriptor, route);
    Set<Integer> descriptors = new HashSet<>(chosen);
    descriptors.add(descriptor);
    return new Routes(Map.copyOf(routes), Set.copyOf(descriptors));
  }
}
