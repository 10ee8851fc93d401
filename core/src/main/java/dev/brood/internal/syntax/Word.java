package dev.brood.internal.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One word of a template while it is being read: text, with at most one plural value in it. */
final class Word {
  private final StringBuilder text = new StringBuilder();
  private boolean begun;
  private boolean bare = true;
  private @Nullable List<String> elements;
  private int elementsAt;

  void append(char character) {
    text.append(character);
    begun = true;
  }

  /** Notes a quote or an escape, after which the word exists even if empty and is no operator. */
  void markQuoted() {
    begun = true;
    bare = false;
  }

  void appendValue(String value) {
    text.append(value);
    markQuoted();
  }

  /** Makes the word repeat for each element. Returns false if it already repeats. */
  boolean appendPlural(List<String> values) {
    if (elements != null) {
      return false;
    }
    elements = values;
    elementsAt = text.length();
    markQuoted();
    return true;
  }

  /** Adds the arguments that this word stands for, which are none if it was never begun. */
  void addTo(List<String> argv) {
    if (elements != null) {
      for (String element : elements) {
        argv.add(text.substring(0, elementsAt) + element + text.substring(elementsAt));
      }
    } else if (begun) {
      String word = text.toString();
      if (bare) {
        ShellOperators.refuse(word);
      }
      argv.add(word);
    }
  }
}
