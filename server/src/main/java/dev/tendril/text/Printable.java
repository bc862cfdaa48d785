package dev.tendril.text;

/** Users' text, made safe for a terminal or a log. */
public final class Printable {
  private Printable() {}

  /** Spells out control characters, so that the text can neither steer nor start a line. */
  public static String of(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      boolean reorders = (next >= 0x202A && next <= 0x202E) || (next >= 0x2066 && next <= 0x2069);
      if (next == '\n' || next == '\t') {
        safe.append(next == '\n' ? "\\n" : "\\t");
      } else if (Character.isISOControl(next) || reorders) {
        safe.append("\\u%04x".formatted((int) next));
      } else {
        safe.append(next);
      }
    }
    return safe.toString();
  }
}
