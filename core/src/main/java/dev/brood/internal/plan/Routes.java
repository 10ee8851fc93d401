package dev.brood.internal.plan;

import dev.brood.internal.endpoint.Keeping;
import dev.brood.internal.endpoint.Target;
import dev.brood.io.Port;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where each descriptor of a stage leads.
 *
 * @param chosen the descriptors whose route was set on the command itself; the others are defaults,
 *     which give way to a pipe
 */
public record Routes(Map<Integer, Route> byDescriptor, Set<Integer> chosen) {
  public static final int STDIN = 0;
  public static final int STDOUT = 1;
  public static final int STDERR = 2;

  private static final Route CAPTURE = new Route.To(List.of(new Target.Capture(Keeping.DEFAULT)));

  static final Routes DEFAULT =
      new Routes(
          Map.of(STDIN, new Route.From(List.of()), STDOUT, CAPTURE, STDERR, CAPTURE), Set.of());

  /** Returns the port of a descriptor, or of {@code Coupling.ALL}. */
  public static Port portOf(int descriptor) {
    return descriptor == Port.ALL.number() ? Port.ALL : Port.of(descriptor);
  }

  @Nullable Route get(int descriptor) {
    return byDescriptor.get(descriptor);
  }

  /** Returns the route if it was chosen. */
  @Nullable Route getChosen(int descriptor) {
    return chosen.contains(descriptor) ? get(descriptor) : null;
  }

  Routes with(int descriptor, Route route) {
    Map<Integer, Route> routes = new HashMap<>(byDescriptor);
    routes.put(descriptor, route);
    Set<Integer> descriptors = new HashSet<>(chosen);
    descriptors.add(descriptor);
    return new Routes(Map.copyOf(routes), Set.copyOf(descriptors));
  }

  /** Returns these routes as defaults, but for those that {@code earlier} had already chosen. */
  Routes asDefaultsOver(Routes earlier) {
    Set<Integer> still = new HashSet<>(chosen);
    still.removeIf(descriptor -> !Objects.equals(get(descriptor), earlier.getChosen(descriptor)));
    return new Routes(byDescriptor, Set.copyOf(still));
  }
}
