package dev.brood.internal.syntax;

import dev.brood.internal.text.Printable;
import dev.brood.io.Secret;
import dev.brood.result.Result;
import java.io.File;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.file.FileSystems;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** Turns the values of a template into arguments. */
public final class Values {
  private static final int MAX_NESTING = 8;

  private Values() {}

  /**
   * Returns the text by which another program finds {@code path}.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static String textOf(Path path) {
    String text = path.toString();
    if (!path.getFileSystem().equals(FileSystems.getDefault())) {
      throw new IllegalArgumentException(
          Printable.quoted(text) + " is not on the default file system, so no child can open it");
    }
    if (!survivesAsText(path, text)) {
      throw new IllegalArgumentException(
          Printable.quoted(text) + " has bytes that are no text in the JVM's locale");
    }
    return text;
  }

  /** Returns the secrets among values that have been accepted. */
  public static List<Secret> secretsIn(Object[] values) {
    List<Secret> secrets = new ArrayList<>(0);
    for (Object value : values) {
      for (Object element : flatten(value)) {
        if (element instanceof Secret secret) {
          secrets.add(secret);
        } else if (element instanceof Result result) {
          secrets.addAll(result.secrets());
        }
      }
    }
    return secrets;
  }

  /** Returns whether {@code value} stands for any number of arguments rather than for one. */
  static boolean isPlural(@Nullable Object value) {
    return value instanceof Collection
        || value instanceof Optional
        || (value != null && value.getClass().isArray());
  }

  /** Returns the arguments that the value at {@code index} stands for. */
  static List<String> arguments(@Nullable Object[] values, int index) {
    List<String> arguments = new ArrayList<>(1);
    try {
      for (Object element : flatten(values[index])) {
        String text = textOfOne(element);
        if (text.indexOf('\0') >= 0) {
          throw new IllegalArgumentException("it holds a NUL character");
        }
        arguments.add(text);
      }
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "Value " + (index + 1) + " of the template is refused: " + e.getMessage(), e);
    }
    return arguments;
  }

  /** Refuses a count of values that differs from the count of placeholders. */
  static void requireCount(String template, int placeholders, int values) {
    if (placeholders != values) {
      throw new IllegalArgumentException(
          "The template has "
              + placeholders
              + " unquoted {} but was given "
              + (values == 1 ? "1 value" : values + " values")
              + " (inside quotes, {} is plain text): "
              + Printable.quoted(template));
    }
  }

  /**
   * Returns the values as the caller meant them. Java passes a lone {@code String[]} as the values
   * themselves, which for one placeholder can only be meant as one value.
   */
  static @Nullable Object[] asMeant(@Nullable Object[] values, IntSupplier placeholders) {
    boolean spread = values.getClass() != Object[].class && placeholders.getAsInt() == 1;
    return spread ? new Object[] {values} : values;
  }

  /** Refuses the null array that {@code run("echo {}", null)} passes. */
  static void requirePresent(@Nullable Object @Nullable [] values) {
    if (values == null) {
      throw new IllegalArgumentException("Value 1 of the template is refused: it is null");
    }
  }

  private static List<Object> flatten(@Nullable Object value) {
    List<Object> elements = new ArrayList<>(1);
    collect(value, elements, 0);
    return elements;
  }

  private static void collect(@Nullable Object value, List<Object> flat, int depth) {
    if (value == null) {
      throw new IllegalArgumentException(depth == 0 ? "it is null" : "an element is null");
    } else if (depth > MAX_NESTING) {
      throw new IllegalArgumentException("it is nested more than " + MAX_NESTING + " deep");
    } else if (value instanceof Collection<?> elements) {
      for (Object element : elements) {
        collect(element, flat, depth + 1);
      }
    } else if (value instanceof Optional<?> optional) {
      optional.ifPresent(element -> collect(element, flat, depth + 1));
    } else if (value instanceof byte[] || value instanceof char[]) {
      throw new IllegalArgumentException(
          "it is a " + value.getClass().getTypeName() + "; make a String of it");
    } else if (value.getClass().isArray()) {
      for (int i = 0; i < Array.getLength(value); i++) {
        collect(Array.get(value, i), flat, depth + 1);
      }
    } else {
      flat.add(value);
    }
  }

  private static String textOfOne(Object value) {
    if (value instanceof Path path) {
      return textOf(path);
    } else if (value instanceof Secret secret) {
      return secret.reveal();
    } else if (value instanceof Result result) {
      return result.stdout();
    } else if (value instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    } else if (value instanceof CharSequence
        || value instanceof Number
        || value instanceof File
        || value instanceof URI
        || value instanceof Enum) {
      return value.toString();
    }
    throw new IllegalArgumentException(
        "its type is "
            + value.getClass().getTypeName()
            + ", not CharSequence, Number, Path, File, URI, an enum, Result, Secret, or a collection,"
            + " array or Optional of those");
  }

  private static boolean survivesAsText(Path path, String text) {
    try {
      return Path.of(text).equals(path);
    } catch (InvalidPathException e) {
      return false;
    }
  }
}
