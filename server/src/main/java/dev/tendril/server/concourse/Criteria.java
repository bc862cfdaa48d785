package dev.tendril.server.concourse;

import dev.tendril.query.Condition;
import dev.tendril.query.ConditionText;
import dev.tendril.query.KeyPath;
import dev.tendril.query.Operand;
import dev.tendril.query.Operator;
import dev.tendril.query.SyntaxException;
import dev.tendril.text.Times;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads a {@code TCriteria}, a condition as a flat list of symbols. They are not joined into text
 * and parsed again, so a value such as {@code and} stays a value.
 */
final class Criteria {
  private static final int CONJUNCTION = 1;
  private static final int KEY = 2;
  private static final int VALUE = 3;
  private static final int PARENTHESIS = 4;
  private static final int OPERATOR = 5;
  private static final int TIMESTAMP = 6;

  private final List<Struct> symbols;
  private final ZonedDateTime now;
  private int at;

  private Criteria(List<Struct> symbols, ZonedDateTime now) {
    this.symbols = symbols;
    this.now = now;
  }

  static Condition read(Struct criteria, ZonedDateTime now) {
    Criteria reader = new Criteria(criteria.list(1, Struct.class), now);
    Condition condition = reader.disjunction(0);
    if (reader.at < reader.symbols.size()) {
      throw reader.unexpected();
    }
    return condition;
  }

  private Condition disjunction(int depth) {
    List<Condition> any = new ArrayList<>();
    do {
      List<Condition> all = new ArrayList<>();
      do {
        all.add(term(depth));
      } while (skip(CONJUNCTION, "AND"));
      any.add(Condition.all(all));
    } while (skip(CONJUNCTION, "OR"));
    return Condition.any(any);
  }

  private Condition term(int depth) {
    if (!skip(PARENTHESIS, "(")) {
      return clause();
    }
    if (depth == ConditionText.MAX_NESTING) {
      throw new SyntaxException("groups may nest at most " + ConditionText.MAX_NESTING + " deep");
    }
    Condition inner = disjunction(depth + 1);
    if (!skip(PARENTHESIS, ")")) {
      throw unexpected();
    }
    return inner;
  }

  private Condition clause() {
    KeyPath key = KeyPath.parse(take(KEY));
    Operator operator = Operator.spelled(take(OPERATOR)).orElseThrow(this::unexpected);
    List<Operand> operands = new ArrayList<>();
    do {
      operands.add(ConditionText.parseOperand(take(VALUE), now));
    } while (nextIs(VALUE));
    Long time =
        nextIs(TIMESTAMP) ? Times.parse(take(TIMESTAMP).replaceFirst("^at ", ""), now) : null;
    return new Condition.Clause(key, operator, operands, time);
  }

  private boolean nextIs(int type) {
    return at < symbols.size() && symbols.get(at).get(1, Integer.class) == type;
  }

  private boolean skip(int type, String text) {
    boolean found = nextIs(type) && symbols.get(at).text(2).equalsIgnoreCase(text);
    at += found ? 1 : 0;
    return found;
  }

  private String take(int type) {
    if (!nextIs(type)) {
      throw unexpected();
    }
    return symbols.get(at++).text(2);
  }

  private SyntaxException unexpected() {
    return new SyntaxException("the criteria are not well formed at symbol " + (at + 1));
  }
}
