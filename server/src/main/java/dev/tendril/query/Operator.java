package dev.tendril.query;

import com.google.common.collect.ImmutableList;
import java.util.Arrays;
import java.util.Optional;

/** How a clause compares a value with its operands. */
public enum Operator {
  EQUALS("=", "==", "eq"),
  NOT_EQUALS("!=", "ne"),
  GREATER_THAN(">", "gt"),
  GREATER_THAN_OR_EQUALS(">=", "gte"),
  LESS_THAN("<", "lt"),
  LESS_THAN_OR_EQUALS("<=", "lte"),
  BETWEEN("><", "bw"),
  LINKS_TO("->", "lnks2", "lnk2"),
  REGEX("regex", "like", "LIKE"),
  NOT_REGEX("nregex", "nlike", "NOT_LIKE"),
  CONTAINS("~", "contains", "search_match", "search"),
  NOT_CONTAINS("!~", "not_contains", "search_exclude", "ncontains");

  private final ImmutableList<String> spellings;

  Operator(String... spellings) {
    this.spellings = ImmutableList.copyOf(spellings);
  }

  /** The operator with this spelling or name. Case matters. */
  public static Optional<Operator> spelled(String text) {
    return Arrays.stream(values())
        .filter(operator -> operator.name().equals(text) || operator.spellings.contains(text))
        .findAny();
  }

  /** The number of operands that it takes. */
  public int arity() {
    return this == BETWEEN ? 2 : 1;
  }

  String symbol() {
    return spellings.get(0);
  }
}
