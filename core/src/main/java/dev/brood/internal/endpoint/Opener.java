package dev.brood.internal.endpoint;

import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Lets the rest of the module see what a public {@code Input}, {@code Output} or {@code Link}
 * stands for, without a public accessor. Each of those classes installs its opener as it is
 * initialized, and so before it has any instance.
 */
public abstract class Opener {
  private static final Map<Class<?>, Opener> BY_CONTENT = new ConcurrentHashMap<>();

  /** Returns what {@code wrapper} stands for. */
  protected abstract Object contentOf(Object wrapper);

  /** Makes this the opener of the class whose instances stand for a {@code content}. */
  public final void install(Class<?> content) {
    BY_CONTENT.put(content, this);
  }

  /** Returns the {@code content} that {@code wrapper} stands for. */
  public static <T> T open(Object wrapper, Class<T> content) {
    Objects.requireNonNull(wrapper, content.getSimpleName());
    return content.cast(Objects.requireNonNull(BY_CONTENT.get(content)).contentOf(wrapper));
  }
}
