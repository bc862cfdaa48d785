package dev.tendril.cli;

import com.google.common.base.Splitter;
import dev.tendril.client.TendrilException;
import dev.tendril.query.Condition;
import dev.tendril.query.ConditionText;
import dev.tendril.storage.Keys;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reading a key that no record has is no error, so a misspelt one would pass unnoticed. */
final class UnknownKeys {
  /** A word that is no number, no function and neither side of {@code link.PROPERTY}. */
  private static final Pattern KEY_IN_FORMULA =
      Pattern.compile("(?U)(?<![.\\w])(?!\\d)\\w++(?!\\s*[(.])");

  private final Supplier<List<String>> knownKeys;
  private Set<String> known = Set.of();

  UnknownKeys(Supplier<List<String>> knownKeys) {
    this.knownKeys = knownKeys;
  }

  /** In a key or a path, with whatever order or calculation follows it. */
  static Stream<String> inPath(String text) {
    return Splitter.on('.').splitToStream(text.strip().replaceFirst("[ :|].*", ""));
  }

  static Stream<String> inCondition(String text) {
    return inCondition(ConditionText.parse(text, ZonedDateTime.now(ZoneId.systemDefault()), null));
  }

  private static Stream<String> inCondition(Condition condition) {
    if (condition instanceof Condition.Clause clause) {
      return inPath(clause.key().toString());
    }
    return (condition instanceof Condition.All all
            ? all.parts()
            : ((Condition.Any) condition).parts())
        .stream().flatMap(UnknownKeys::inCondition);
  }

  static Stream<String> inFormula(String text) {
    return KEY_IN_FORMULA.matcher(text).results().map(MatchResult::group);
  }

  /** A sentence for each of these keys that the environment has never had. */
  List<String> among(Stream<String> keys) {
    List<String> named = keys.filter(Keys::isValid).distinct().toList();
    try {
      if (!known.containsAll(named)) {
        known = Set.copyOf(knownKeys.get());
      }
    } catch (TendrilException e) {
      // The command has done its work, and must not fail for want of a hint.
      return List.of();
    }
    return named.stream().filter(key -> !known.contains(key)).map(this::describe).toList();
  }

  private String describe(String key) {
    return "no record has ever had the key '"
        + key
        + "'"
        + Spelling.nearest(key, known).map(meant -> "; did you mean '" + meant + "'?").orElse("");
  }
}
