package dev.tendril.query;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.re2j.Pattern;
import dev.tendril.storage.Value;
import dev.tendril.storage.ValueRange;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An operator with its operands: the ranges that can hold a match, and a filter within them.
 *
 * @param sole the value that a match must equal, if there is one
 */
record Comparison(List<ValueRange> ranges, Predicate<Value> filter, @Nullable Value sole) {
  static final Comparison NEVER = new Comparison(List.of(), value -> false, null);

  private static final Splitter WORDS = Splitter.on(CharMatcher.whitespace()).omitEmptyStrings();

  /** For {@code NOT_CONTAINS} this is the test of {@code CONTAINS}, which the caller negates. */
  static Comparison of(Operator operator, List<Value> operands) {
    Value first = operands.get(0);
    ValueRange all = ValueRange.ALL;
    return switch (operator) {
      case EQUALS -> equalTo(first);
      case NOT_EQUALS -> within(all.to(first, false), all.from(first, false));
      case GREATER_THAN -> within(all.from(first, false));
      case GREATER_THAN_OR_EQUALS -> within(all.from(first, true));
      case LESS_THAN -> within(all.to(first, false));
      case LESS_THAN_OR_EQUALS -> within(all.to(first, true));
      case BETWEEN -> within(all.from(first, true).to(operands.get(1), false));
      case LINKS_TO -> equalTo(asLink(first));
      case REGEX, NOT_REGEX -> {
        Pattern pattern = UserPattern.compile(first.toString());
        boolean wanted = operator == Operator.REGEX;
        yield new Comparison(
            List.of(all), value -> pattern.matches(value.toString()) == wanted, null);
      }
      case CONTAINS, NOT_CONTAINS -> {
        List<String> query = words(first.toString());
        yield new Comparison(
            List.of(all.from(Value.of(""), true)),
            value -> value.type() == Value.Type.TEXT && contains(words(value.asText()), query),
            null);
      }
    };
  }

  boolean passes(Value value) {
    return ranges.stream().anyMatch(range -> range.contains(value)) && filter.test(value);
  }

  private static Comparison within(ValueRange... ranges) {
    return new Comparison(List.of(ranges), value -> true, null);
  }

  private static Comparison equalTo(Value operand) {
    return new Comparison(List.of(ValueRange.only(operand)), value -> true, operand);
  }

  private static Value asLink(Value operand) {
    if (operand.isLink() || operand.isWhole()) {
      return Value.link(operand.asLong());
    }
    if (operand.isNumber()) {
      return Value.link((long) operand.asDouble());
    }
    throw new SyntaxException("LINKS_TO needs a record's id");
  }

  private static List<String> words(String text) {
    return WORDS.splitToList(text.toLowerCase(Locale.ROOT));
  }

  /** Whether consecutive words of the text contain those of the query, in order. */
  private static boolean contains(List<String> text, List<String> query) {
    for (int start = 0; !query.isEmpty() && start + query.size() <= text.size(); start++) {
      int matched = 0;
      while (matched < query.size() && text.get(start + matched).contains(query.get(matched))) {
        matched++;
      }
      if (matched == query.size()) {
        return true;
      }
    }
    return false;
  }
}
