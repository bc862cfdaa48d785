package dev.tendril.query;

import com.google.common.base.Ascii;
import com.google.common.primitives.Longs;
import dev.tendril.query.grammar.ConditionLexer;
import dev.tendril.query.grammar.ConditionParser;
import dev.tendril.storage.Value;
import dev.tendril.text.Times;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.jspecify.annotations.Nullable;

/** Reads a {@link Condition} from the text that {@code Condition.g4} describes. */
public final class ConditionText {
  /** Characters in a condition. */
  public static final int MAX_LENGTH = 1 << 20;

  /** Parentheses within parentheses. */
  public static final int MAX_NESTING = 64;

  /** Would otherwise pass for the rest of an unquoted value. */
  private static final Pattern ORDER_OR_PAGE = Pattern.compile("(?i)order by|(page|limit) \\d+");

  private final ZonedDateTime now;
  private final @Nullable Map<String, Value> parameters;
  private final CommonTokenStream tokens;
  private final ConditionParser parser;

  private ConditionText(String text, ZonedDateTime now, @Nullable Map<String, Value> parameters) {
    if (text.length() > MAX_LENGTH) {
      throw new SyntaxException(
          "a condition may have at most %,d characters".formatted(MAX_LENGTH));
    }
    this.now = now;
    this.parameters = parameters;
    tokens = new CommonTokenStream(new ConditionLexer(CharStreams.fromString(text)));
    tokens.fill();
    checkNesting();
    parser = new ConditionParser(tokens);
    parser.removeErrorListeners();
    parser.setErrorHandler(new BailErrorStrategy());
  }

  /**
   * Reads a condition, with phrases of time counted from {@code now}.
   *
   * @param parameters the values of {@code $name}, or null to read that as text
   * @throws SyntaxException naming the position of the first mistake
   */
  public static Condition parse(
      String text, ZonedDateTime now, @Nullable Map<String, Value> parameters) {
    ConditionText reader = new ConditionText(text, now, parameters);
    return reader.disjunction(tree(reader.parser::query).disjunction());
  }

  /** Reads a calculation such as {@code avg(age)}, or else a literal. */
  public static Operand parseOperand(String text, ZonedDateTime now) {
    int open = text.indexOf('(');
    if (open > 0 && text.endsWith(")") && Calculation.named(text.substring(0, open)).isPresent()) {
      ConditionText reader = new ConditionText(text, now, null);
      return reader.call(tree(reader.parser::operandOnly).call());
    }
    return new Operand.Literal(QueryLiterals.parse(text, now));
  }

  private static <T> T tree(Supplier<T> rule) {
    try {
      return rule.get();
    } catch (ParseCancellationException e) {
      if (!(e.getCause() instanceof RecognitionException cause)) {
        throw e;
      }
      Token token = cause.getOffendingToken();
      if (token.getType() == Token.EOF) {
        throw error(
            token,
            "the condition ends too soon; a clause is KEY OPERATOR VALUE, and a value with 'and' or 'or' in it needs quotes");
      }
      boolean quote = token.getType() == ConditionLexer.STRAY && !token.getText().matches("[-!]");
      throw error(
          token,
          quote
              ? "this quote is never closed"
              : "did not expect '%s'; a clause is KEY OPERATOR VALUE, joined to the next by 'and' or 'or'"
                  .formatted(Ascii.truncate(token.getText(), 40, "...")));
    }
  }

  private Condition disjunction(ConditionParser.DisjunctionContext node) {
    return Condition.any(node.conjunction().stream().map(this::conjunction).toList());
  }

  private Condition conjunction(ConditionParser.ConjunctionContext node) {
    List<Condition> parts = new ArrayList<>();
    for (ConditionParser.TermContext term : node.term()) {
      parts.add(term.clause() == null ? disjunction(term.disjunction()) : clause(term.clause()));
    }
    return Condition.all(parts);
  }

  private Condition clause(ConditionParser.ClauseContext node) {
    KeyPath key = at(node.key(), () -> KeyPath.parse(node.key().getText()));
    Operator operator = Operator.spelled(node.operator().getText()).orElseThrow();
    List<Operand> operands =
        node.call() == null ? literals(node.operands(), operator) : List.of(call(node.call()));
    Long time = moment(node.moment());
    return at(node.operator(), () -> new Condition.Clause(key, operator, operands, time));
  }

  private List<Operand> literals(ConditionParser.OperandsContext node, Operator operator) {
    List<String> words = words(node);
    if (operator.arity() == 2 && words.size() != 2) {
      throw error(node.getStart(), "BETWEEN needs two values with a space between them");
    }
    List<String> texts = operator.arity() == 2 ? words : List.of(String.join(" ", words));
    long quoted = node.piece().stream().filter(piece -> piece.QUOTED() != null).count();
    if (quoted > 0 && operator.arity() == 1 && node.getChildCount() > 1) {
      throw error(node.getStart(), "put the whole value in one pair of quotes");
    }
    return texts.stream()
        .<Operand>map(text -> new Operand.Literal(at(node, () -> value(text))))
        .toList();
  }

  private Value value(String text) {
    if (parameters != null && text.length() > 1 && text.startsWith("$")) {
      Value bound = parameters.get(text.substring(1));
      if (bound == null) {
        throw new SyntaxException("no value is given for " + text);
      }
      return bound;
    }
    String inner = unquoted(text);
    if (inner != null) {
      return Value.of(inner);
    }
    return text.startsWith("\\$") ? Value.of(text.substring(1)) : QueryLiterals.parse(text, now);
  }

  private Operand call(ConditionParser.CallContext node) {
    Calculation calculation =
        Calculation.named(node.WORD().getText())
            .orElseThrow(
                () ->
                    error(node.getStart(), "use sum, avg, count, min or max, or quote the value"));
    List<Long> records = null;
    if (node.records() != null) {
      records = new ArrayList<>();
      for (var word : node.records().WORD()) {
        Long id = Longs.tryParse(word.getText());
        if (id == null) {
          throw error(word.getSymbol(), "expected a record's id");
        }
        records.add(id);
      }
    }
    return new Operand.Calculated(
        calculation,
        at(node.name(), () -> KeyPath.parse(node.name().getText())),
        records,
        node.disjunction() == null ? null : disjunction(node.disjunction()),
        moment(node.moment()));
  }

  private @Nullable Long moment(ConditionParser.@Nullable MomentContext node) {
    if (node == null) {
      return null;
    }
    String text = String.join(" ", words(node));
    String inner = unquoted(text);
    try {
      return Times.parse(inner == null ? text : inner, now);
    } catch (IllegalArgumentException e) {
      throw error(
          node.getStart(), e.getMessage() + "; if it is part of the value, quote the value");
    }
  }

  /** The node's text, cut where the source has white space outside quotes and {@code |bars|}. */
  private List<String> words(ParserRuleContext node) {
    List<String> words = new ArrayList<>();
    StringBuilder word = new StringBuilder();
    Token previous = null;
    for (Token token :
        tokens.get(node.getStart().getTokenIndex(), node.getStop().getTokenIndex())) {
      if (previous != null && token.getStartIndex() > previous.getStopIndex() + 1) {
        if (word.charAt(0) == '|' && previous.getType() != ConditionLexer.PIPE) {
          word.append(' ');
        } else {
          words.add(word.toString());
          word.setLength(0);
        }
      }
      word.append(token.getText());
      previous = token;
    }
    words.add(word.toString());
    for (int i = 1; i < words.size() - 1; i++) {
      if (ORDER_OR_PAGE.matcher(words.get(i) + " " + words.get(i + 1)).matches()) {
        throw error(
            node.getStart(),
            "give the order and the page apart from the condition, or quote the value");
      }
    }
    return words;
  }

  /** The text within quotes, where a backslash protects the quote mark and a leading dollar. */
  private static @Nullable String unquoted(String text) {
    int kind = "\"'\u201C\u2018".indexOf(text.charAt(0));
    if (kind < 0 || text.length() < 2) {
      return null;
    }
    String close = "\"'\u201D\u2019".substring(kind, kind + 1);
    String inner = text.substring(1, text.length() - 1).replace("\\" + close, close);
    return inner.startsWith("\\$") ? inner.substring(1) : inner;
  }

  /** The parser recurses on parentheses. */
  private void checkNesting() {
    int depth = 0;
    for (Token token : tokens.getTokens()) {
      depth += token.getType() == ConditionLexer.OPEN ? 1 : 0;
      depth -= token.getType() == ConditionLexer.CLOSE && depth > 0 ? 1 : 0;
      if (depth > MAX_NESTING) {
        throw error(token, "parentheses may nest at most " + MAX_NESTING + " deep");
      }
    }
  }

  /** Adds the node's position to a failure. */
  private static <T> T at(ParserRuleContext node, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (IllegalArgumentException e) {
      throw error(node.getStart(), String.valueOf(e.getMessage()));
    }
  }

  private static SyntaxException error(Token token, String problem) {
    return new SyntaxException(
        "at position " + (token.getStartIndex() + 1) + " of the condition: " + problem);
  }
}
