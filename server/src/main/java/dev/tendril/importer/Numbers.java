package dev.tendril.importer;

import com.google.common.base.CharMatcher;
import com.google.common.primitives.Longs;
import dev.tendril.importer.ImportOptions.Decimal;
import dev.tendril.text.Literals;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbers as spreadsheets write them, with a decimal point or a decimal comma. */
final class Numbers {
  private static final int LONGEST = 400;
  private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d+)?");
  private static final Pattern SPACED =
      Pattern.compile("[-+]?[1-9]\\d{0,2}([ \\xA0\\u202F]\\d{3})+(\\.\\d+)?");
  private static final Pattern ANY =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?|NaN|-?Infinity");

  /** Leaves out what may be a code: {@code 007}, {@code +49}, {@code 123e45}. */
  private static final Pattern UNMISTAKABLE =
      Pattern.compile("-?((0|[1-9]\\d*)?\\.\\d+([eE][-+]?\\d+)?|[1-9][eE][-+]\\d+|[1-9]\\d*)");

  private Numbers() {}

  /** A Long or a Double, or null. {@code declared} says that the text is meant as a number. */
  static @Nullable Number parse(String text, Decimal decimal, boolean declared) {
    OptionalLong plain = Literals.wholeNumber(text);
    if (plain.isPresent()) {
      return plain.getAsLong();
    }
    if (text.length() > LONGEST) {
      return null;
    }
    String number =
        decimal == Decimal.POINT
            ? text
            : text.replace('.', '\0').replace(',', '.').replace('\0', ',');
    if (number.indexOf(',') >= 0 && GROUPED.matcher(number).matches()) {
      number = number.replace(",", "");
    }
    // With plain spaces it may as well be a telephone number.
    if ((declared || number.indexOf(' ') < 0) && SPACED.matcher(number).matches()) {
      number = CharMatcher.whitespace().removeFrom(number);
    }
    if (!(declared ? ANY : UNMISTAKABLE).matcher(number).matches()) {
      return null;
    }
    if (number.chars().allMatch(next -> next == '-' || next == '+' || Character.isDigit(next))) {
      return Longs.tryParse(number.startsWith("+") ? number.substring(1) : number);
    }
    double real = Double.parseDouble(number);
    return Double.isInfinite(real) && !number.endsWith("Infinity") ? null : real;
  }
}
