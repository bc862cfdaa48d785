package dev.tendril.storage;

/**
 * What "ignoring case" means. Folded text is stored in keys, so it must be the same on every Java
 * release: only blocks whose case pairs Unicode had settled by version 13 are folded.
 */
final class CaseFolding {
  private CaseFolding() {}

  static int fold(int codePoint) {
    if (codePoint == 'ς') {
      return 'σ';
    }
    boolean settled =
        codePoint < 0x1C80
            || (codePoint >= 0x1C90 && codePoint < 0x2C00)
            || (codePoint >= 0xFF21 && codePoint <= 0xFF3A);
    return settled ? Character.toLowerCase(codePoint) : codePoint;
  }

  static int compare(String left, String right) {
    int at = 0;
    while (at < left.length() && at < right.length()) {
      int codePoint = fold(left.codePointAt(at));
      int order = Integer.compare(codePoint, fold(right.codePointAt(at)));
      if (order != 0) {
        return order;
      }
      at += Character.charCount(codePoint);
    }
    return Integer.compare(left.length(), right.length());
  }
}
