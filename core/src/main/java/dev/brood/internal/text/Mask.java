package dev.brood.internal.text;

import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Hides secrets in text. Where several overlap, all of them is hidden. */
public final class Mask {
  /** Hides nothing. */
  public static final Mask NONE = new Mask(List.of());

  /** What stands in for a secret. */
  public static final String HIDDEN = "***";

  /** A shorter line of a secret, such as a lone brace, tells nothing and would hide too much. */
  private static final int SHORTEST_LINE = 4;

  private final List<String> secrets;

  private Mask(List<String> secrets) {
    this.secrets = secrets;
  }

  /** Returns the mask for these values, in each form that they take on their way to a log. */
  public static Mask of(Collection<String> values) {
    Set<String> forms = new LinkedHashSet<>();
    for (String value : values) {
      // A token that was read from a file ends in a line break, which a child will have dropped.
      String core = value.isBlank() ? value : value.strip();
      forms.addAll(List.of(core, Printable.line(core), core.replace("\n", "\r\n")));
      // A key of many lines may come back with each line indented or prefixed.
      core.lines()
          .map(String::strip)
          .filter(line -> line.length() >= SHORTEST_LINE)
          .forEach(forms::add);
    }
    forms.remove("");
    return forms.isEmpty() ? NONE : new Mask(List.copyOf(forms));
  }

  /** Returns the length of the longest secret. */
  public int longest() {
    int longest = 0;
    for (String secret : secrets) {
      longest = Math.max(longest, secret.length());
    }
    return longest;
  }

  /** Returns {@code text} with each secret hidden. */
  public String apply(String text) {
    return secrets.isEmpty() ? text : hide(text, find(text), text.length());
  }

  /** As {@link #apply}, for a piece of a longer text: half a secret at a cut is hidden too. */
  public String applyToPiece(String text, boolean cutAtStart, boolean cutAtEnd) {
    BitSet hidden = find(text);
    if (cutAtEnd) {
      hidden.set(possibleStart(text), text.length());
    }
    for (String secret : cutAtStart ? secrets : List.<String>of()) {
      if (cutAtEnd && secret.contains(text)) {
        hidden.set(0, text.length());
      }
      for (int rest = Math.min(secret.length() - 1, text.length()); rest > 0; rest--) {
        if (text.regionMatches(0, secret, secret.length() - rest, rest)) {
          hidden.set(0, rest);
          break;
        }
      }
    }
    return hide(text, hidden, text.length());
  }

  /** Begins to mask one text that comes in pieces. */
  public Stream stream() {
    return new Stream();
  }

  private BitSet find(String text) {
    BitSet hidden = new BitSet();
    for (String secret : secrets) {
      for (int at = text.indexOf(secret); at >= 0; at = text.indexOf(secret, at + 1)) {
        hidden.set(at, at + secret.length());
      }
    }
    return hidden;
  }

  /** Returns the first index from which the rest of the text could grow into a secret. */
  private int possibleStart(String text) {
    for (int at = Math.max(0, text.length() - longest()); at < text.length(); at++) {
      int rest = text.length() - at;
      for (String secret : secrets) {
        if (rest < secret.length() && text.regionMatches(at, secret, 0, rest)) {
          return at;
        }
      }
    }
    return text.length();
  }

  private static String hide(String text, BitSet hidden, int end) {
    StringBuilder masked = new StringBuilder();
    int shown = 0;
    for (int at; (at = hidden.nextSetBit(shown)) >= 0 && at < end; ) {
      masked.append(text, shown, at).append(HIDDEN);
      shown = Math.min(end, hidden.nextClearBit(at));
    }
    return masked.append(text, shown, end).toString();
  }

  /** Masks pieces of a text, holding back only what could be the start of a secret. */
  public final class Stream {
    private String held = "";
    private BitSet heldHidden = new BitSet();
    private boolean endedHidden;

    private Stream() {}

    /** Returns as much of the text so far as is certain. */
    public String next(String piece) {
      if (secrets.isEmpty()) {
        return piece;
      }
      String text = held + piece;
      return release(text, possibleStart(text));
    }

    /** Returns the rest. */
    public String end() {
      return release(held, held.length());
    }

    private String release(String text, int end) {
      BitSet hidden = find(text);
      hidden.or(heldHidden);
      String masked = hide(text, hidden, end);
      boolean goesOn = endedHidden && end > 0 && hidden.get(0);
      endedHidden = end > 0 ? hidden.get(end - 1) : endedHidden;
      held = text.substring(end);
      heldHidden = hidden.get(end, text.length());
      return goesOn ? masked.substring(HIDDEN.length()) : masked;
    }
  }
}
