package dev.tendril.storage;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Enums;
import dev.tendril.graph.Direction;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a formula.
 *
 * <pre>
 * sum     := product (("+" | "-") product)*
 * product := factor (("*" | "/") factor)*
 * factor  := "-" factor | "(" sum ")" | number | key | "link." name
 *          | "coalesce(" sum ("," sum)* ")" | aggregate "(" ("out" | "in") "(" key ")" ["," sum] ")"
 * </pre>
 */
final class FormulaParser {
  private static final Pattern NUMBER =
      Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?");
  private static final Amount ONE = Amount.of(BigDecimal.ONE, true);

  private final String text;
  private List<Formula.Operand> operands = new ArrayList<>();
  private boolean isInAggregate;
  private int at;
  private int depth;

  private FormulaParser(String text) {
    this.text = text;
  }

  static Formula parse(String text) {
    checkLength(text);
    FormulaParser parser = new FormulaParser(text);
    Formula.Arithmetic arithmetic = parser.sum();
    if (parser.at < text.length()) {
      throw parser.error("expected +, -, *, / or the end");
    }
    return new Formula(List.copyOf(parser.operands), arithmetic);
  }

  static void checkLength(String text) {
    checkArgument(
        text.length() <= Limits.FORMULA_LENGTH,
        "a formula may have at most %s characters",
        Limits.FORMULA_LENGTH);
  }

  private Formula.Arithmetic sum() {
    return chain('+', '-', () -> chain('*', '/', this::factor));
  }

  private Formula.Arithmetic chain(char one, char other, Supplier<Formula.Arithmetic> part) {
    List<Formula.Arithmetic> parts = new ArrayList<>(List.of(part.get()));
    StringBuilder operators = new StringBuilder();
    while (skip(one) || skip(other)) {
      operators.append(text.charAt(at - 1));
      parts.add(part.get());
    }
    if (parts.size() == 1) {
      return parts.get(0);
    }
    return operand -> {
      Amount result = parts.get(0).apply(operand);
      for (int i = 1; i < parts.size(); i++) {
        result = result.combine(operators.charAt(i - 1), parts.get(i).apply(operand));
      }
      return result;
    };
  }

  private Formula.Arithmetic factor() {
    if (++depth > Limits.FORMULA_DEPTH) {
      throw error("nested more than " + Limits.FORMULA_DEPTH + " deep");
    }
    Formula.Arithmetic result;
    if (skip('-')) {
      Formula.Arithmetic negated = factor();
      result = operand -> Amount.ZERO.combine('-', negated.apply(operand));
    } else if (skip('(')) {
      result = sum();
      expect(')');
    } else {
      result = numberOrName();
    }
    depth--;
    return result;
  }

  private Formula.Arithmetic numberOrName() {
    Matcher number = NUMBER.matcher(text).region(at, text.length());
    if (number.lookingAt() && endOfWord(number.end()) == number.end()) {
      at = number.end();
      Amount amount =
          Amount.of(
              new BigDecimal(number.group()), number.group().chars().allMatch(Character::isDigit));
      return operand -> amount;
    }
    int start = at;
    String name = word("a number, a key or (");
    if (skip('(')) {
      return Ascii.equalsIgnoreCase(name, "coalesce") ? coalesce() : aggregate(name, start);
    } else if (!skip('.')) {
      return use(new Formula.Key(name));
    } else if (!name.equals("link") || !isInAggregate) {
      at = start;
      throw error(
          "a dot is only for link.PROPERTY, inside an aggregate such as sum(out(KEY), ...)");
    }
    return use(new Formula.Property(word("the name of a property")));
  }

  private Formula.Arithmetic coalesce() {
    List<Formula.Arithmetic> choices = new ArrayList<>();
    do {
      choices.add(sum());
    } while (skip(','));
    expect(')');
    return operand -> {
      Amount first = Amount.NONE;
      for (int i = 0; i < choices.size() && first.isNone(); i++) {
        first = choices.get(i).apply(operand);
      }
      return first;
    };
  }

  private Formula.Arithmetic aggregate(String name, int start) {
    Tally.Kind kind = Enums.getIfPresent(Tally.Kind.class, Ascii.toUpperCase(name)).orNull();
    if (kind == null || isInAggregate) {
      at = start;
      throw error(
          kind == null
              ? "the functions are coalesce, count, sum, avg, min and max"
              : "an aggregate cannot hold another; define the inner one as a key of its own");
    }
    int way = at;
    String wanted = "out(KEY) or in(KEY)";
    Direction direction =
        Enums.getIfPresent(Direction.class, Ascii.toUpperCase(word(wanted))).orNull();
    if (direction == null || !skip('(')) {
      at = way;
      throw error("expected " + wanted);
    }
    String key = word("the key of the links");
    expect(')');
    Formula each = new Formula(List.of(), operand -> ONE);
    if (skip(',')) {
      each = inner();
    } else if (kind != Tally.Kind.COUNT) {
      throw error("expected a comma, and what to take for each link");
    }
    expect(')');
    return use(new Formula.Aggregate(kind, direction, key, each));
  }

  private Formula inner() {
    List<Formula.Operand> outer = operands;
    operands = new ArrayList<>();
    isInAggregate = true;
    Formula.Arithmetic arithmetic = sum();
    Formula each = new Formula(List.copyOf(operands), arithmetic);
    isInAggregate = false;
    operands = outer;
    return each;
  }

  private Formula.Arithmetic use(Formula.Operand used) {
    if (!operands.contains(used)) {
      operands.add(used);
    }
    int index = operands.indexOf(used);
    return operand -> operand.apply(index);
  }

  private String word(String wanted) {
    skipSpaces();
    int start = at;
    at = endOfWord(start);
    if (at == start) {
      throw error("expected " + wanted);
    }
    return Keys.check(text.substring(start, at));
  }

  private int endOfWord(int start) {
    int end = start;
    while (end < text.length() && Keys.allows(text.codePointAt(end))) {
      end = text.offsetByCodePoints(end, 1);
    }
    return end;
  }

  private void expect(char symbol) {
    if (!skip(symbol)) {
      throw error("expected " + symbol);
    }
  }

  private boolean skip(char symbol) {
    skipSpaces();
    boolean found = at < text.length() && text.charAt(at) == symbol;
    at += found ? 1 : 0;
    return found;
  }

  private void skipSpaces() {
    while (at < text.length() && CharMatcher.whitespace().matches(text.charAt(at))) {
      at++;
    }
  }

  private IllegalArgumentException error(String problem) {
    String place = at == text.length() ? "at its end" : "at character " + (at + 1);
    return new IllegalArgumentException("the formula is wrong " + place + ": " + problem);
  }
}
