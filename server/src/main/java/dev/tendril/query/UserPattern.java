package dev.tendril.query;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Matcher;

/** Compiles a user's pattern with RE2, which matches in time linear in the text. */
final class UserPattern {
  static final int MAX_NESTING = 64;

  /** Characters, once repetitions such as {@code x{9}} are written out. */
  static final int MAX_SIZE = 20_000;

  private static final java.util.regex.Pattern REPEAT =
      java.util.regex.Pattern.compile("\\{(\\d{1,4})(?:,(\\d{1,4})?)?}");

  private static final java.util.regex.Pattern FLAGS =
      java.util.regex.Pattern.compile("\\(\\?[a-zA-Z-]*+\\)");

  private UserPattern() {}

  /** {@code %} stands for any text, and {@code \%} for a percent sign. */
  static Pattern compile(String source) {
    StringBuilder regex = new StringBuilder();
    for (int at = 0; at < source.length(); at++) {
      char next = source.charAt(at);
      if (next == '\\' && at + 1 < source.length()) {
        char escaped = source.charAt(++at);
        regex.append(escaped == '%' ? "" : "\\").append(escaped);
      } else {
        regex.append(next == '%' ? ".*" : next);
      }
    }
    checkSize(regex.toString());
    try {
      return Pattern.compile(regex.toString());
    } catch (PatternSyntaxException e) {
      throw new SyntaxException(
          "the pattern is wrong, or uses back-references or look-around: " + e.getMessage());
    }
  }

  /** RE2/J writes nested repetitions out without bound. This errs on the large side. */
  private static void checkSize(String regex) {
    Deque<Long> outer = new ArrayDeque<>();
    Matcher repeat = REPEAT.matcher(regex);
    Matcher flags = FLAGS.matcher(regex);
    long size = 0;
    long lastItem = 1;
    for (int at = 0; at < regex.length(); at++) {
      char next = regex.charAt(at);
      if (next == '{' && repeat.region(at, regex.length()).lookingAt()) {
        long times = Long.parseLong(repeat.group(repeat.group(2) == null ? 1 : 2));
        size += lastItem * times;
        lastItem *= times + 1;
        at = repeat.end() - 1;
      } else if (next == '(' && flags.region(at, regex.length()).lookingAt()) {
        // Not an item: a repetition after it applies to the item before.
        size++;
        at = flags.end() - 1;
      } else if (next == '(') {
        outer.push(size++);
      } else if (next == ')') {
        lastItem = ++size - (outer.isEmpty() ? 0 : outer.pop());
      } else {
        size++;
        lastItem = next == '*' || next == '+' || next == '?' ? lastItem + 1 : 1;
        at = endOfItem(regex, at);
      }
      if (size > MAX_SIZE || outer.size() > MAX_NESTING) {
        throw new SyntaxException(
            "the pattern is past the limit of %,d characters, repetitions written out, or %d levels"
                .formatted(MAX_SIZE, MAX_NESTING));
      }
    }
  }

  /**
   * The last index of the escape, quotation or class at {@code at}, whose brackets are not real.
   */
  private static int endOfItem(String regex, int at) {
    if (regex.startsWith("\\Q", at)) {
      throw new SyntaxException("\\Q is not supported in patterns; escape each character");
    }
    if (regex.charAt(at) != '[') {
      return regex.charAt(at) == '\\' ? at + 1 : at;
    }
    int end = at + (regex.startsWith("[^", at) ? 2 : 1);
    for (int start = end;
        end < regex.length() && (end == start || regex.charAt(end) != ']');
        end++) {
      if (regex.startsWith("[:", end) && regex.indexOf(":]", end) > 0) {
        end = regex.indexOf(":]", end) + 1;
      } else if (regex.charAt(end) == '\\') {
        end++;
      }
    }
    return end;
  }
}
