package dev.tendril.storage;

import com.google.common.base.Ascii;
import dev.tendril.graph.Internal;

/** The rule for keys and property names: Unicode letters with their marks, digits and {@code _}. */
public final class Keys {
  private Keys() {}

  /** Whether {@code key} can name a field or a property. */
  public static boolean isValid(String key) {
    if (key.isEmpty() || key.length() > Limits.KEY_LENGTH) {
      return false;
    }
    for (int at = 0; at < key.length(); at = key.offsetByCodePoints(at, 1)) {
      if (!allows(key.codePointAt(at))) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns {@code key}.
   *
   * @throws IllegalArgumentException if it is not valid
   */
  public static String check(String key) {
    if (!isValid(key)) {
      throw new IllegalArgumentException(
          "'%s' is not a valid key: use 1 to %d letters, digits or _"
              .formatted(Ascii.truncate(key, 60, "..."), Limits.KEY_LENGTH));
    }
    return key;
  }

  /** Whether a key may hold this character. */
  @Internal
  public static boolean allows(int codePoint) {
    if (codePoint == '_' || Character.isLetterOrDigit(codePoint)) {
      return true;
    }
    int type = Character.getType(codePoint);
    return type == Character.NON_SPACING_MARK || type == Character.COMBINING_SPACING_MARK;
  }
}
