package dev.tendril.query;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import dev.tendril.storage.Keys;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A key as it is read: links to follow, the key to read where they lead, and perhaps a calculation
 * over what is read, as in {@code friends.employer.size | avg}.
 */
public record KeyPath(List<String> hops, String last, @Nullable Calculation calculation) {
  /** The key whose value is the record's id. */
  public static final String ID = "$id$";

  static final int MAX_STOPS = 64;

  /** The path that {@code text} spells, if it is one. */
  public static Optional<KeyPath> tryParse(String text) {
    List<String> sides = Splitter.on('|').limit(2).splitToList(text);
    Optional<Calculation> calculation =
        sides.size() == 2 ? Calculation.named(sides.get(1).strip()) : Optional.empty();
    String path = sides.size() == 2 ? sides.get(0).strip() : text;
    List<String> stops = Splitter.on('.').limit(MAX_STOPS).splitToList(path);
    List<String> hops = stops.subList(0, stops.size() - 1);
    String last = stops.get(hops.size());
    boolean valid =
        hops.stream().allMatch(Keys::isValid)
            && (Keys.isValid(last) || last.equals(ID))
            && calculation.isPresent() == (sides.size() == 2);
    return valid
        ? Optional.of(new KeyPath(hops, last, calculation.orElse(null)))
        : Optional.empty();
  }

  /**
   * The path that {@code text} spells.
   *
   * @throws SyntaxException if it is not one
   */
  public static KeyPath parse(String text) {
    return tryParse(text)
        .orElseThrow(
            () ->
                new SyntaxException(
                    "'%s' is not a valid key: use letters, digits and _, with up to %d keys joined by dots"
                        .formatted(Ascii.truncate(text, 60, "..."), MAX_STOPS)));
  }

  /** Whether this names a stored field of the record itself. */
  public boolean isPlain() {
    return hops.isEmpty() && calculation == null && !last.equals(ID);
  }

  /** The last key alone, with the calculation. */
  public KeyPath end() {
    return new KeyPath(List.of(), last, calculation);
  }

  KeyPath withoutCalculation() {
    return new KeyPath(hops, last, null);
  }

  boolean isId() {
    return hops.isEmpty() && calculation == null && last.equals(ID);
  }

  /** The stored key that a record needs for this path to lead anywhere. */
  String first() {
    return hops.isEmpty() ? last : hops.get(0);
  }

  @Override
  public String toString() {
    return String.join(".", hops)
        + (hops.isEmpty() ? "" : ".")
        + last
        + (calculation == null ? "" : " | " + calculation);
  }
}
