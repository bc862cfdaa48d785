package dev.tendril.query;

import com.google.common.base.Ascii;
import com.google.common.math.LongMath;
import dev.tendril.storage.Value;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the records that meet a condition. Of the parts of an {@code and}, the cheapest goes first,
 * and the rest only have to consider what it found. There are no statistics on values, so the
 * cheapest is found by trying each under a budget that grows until one finishes.
 */
final class Finder {
  private static final long FIRST_BUDGET = 2048;
  private static final int BUDGET_GROWTH = 8;

  private final Navigator navigator;
  private final Work work;
  private final Strategy strategy;

  /** A clause may be tried several times, and its operands may be whole queries. */
  private final IdentityHashMap<Condition.Clause, Comparison> tests = new IdentityHashMap<>();

  Finder(Navigator navigator, Strategy strategy) {
    this.navigator = navigator;
    this.work = navigator.work;
    this.strategy = strategy;
  }

  /** A new set of the matches among {@code candidates}, or among all records if that is null. */
  LongSet find(Condition condition, @Nullable LongSet candidates) {
    if (condition instanceof Condition.Clause clause) {
      Comparison test = testOf(clause);
      return at(
          clause.time(),
          then ->
              new ClauseSearch(then, clause, test, () -> label(clause)).run(candidates, strategy));
    }
    if (condition instanceof Condition.All all) {
      return findAll(all.parts(), candidates);
    }
    LongSet found = new LongOpenHashSet();
    ((Condition.Any) condition).parts().forEach(part -> found.addAll(find(part, candidates)));
    return found;
  }

  private LongSet findAll(List<Condition> parts, @Nullable LongSet candidates) {
    List<Condition> rest = new ArrayList<>(parts);
    LongSet found = candidates == null ? takeCheapest(rest) : candidates;
    for (Condition part : rest) {
      found = found.isEmpty() ? new LongOpenHashSet() : find(part, found);
    }
    return found;
  }

  private LongSet takeCheapest(List<Condition> parts) {
    // Within another's try there is one round only, or the rounds would multiply with the depth.
    long first = work.isUnderBudget() ? work.remaining() / parts.size() : FIRST_BUDGET;
    for (long budget = first; ; budget = LongMath.saturatedMultiply(budget, BUDGET_GROWTH)) {
      for (int i = 0; i < parts.size(); i++) {
        Condition part = parts.get(i);
        LongSet found = work.within(budget, () -> find(part, null));
        if (found != null) {
          parts.remove(i);
          return found;
        }
      }
      work.giveUpIfUnderBudget();
    }
  }

  private Comparison testOf(Condition.Clause clause) {
    Comparison test = tests.get(clause);
    if (test == null) {
      List<Value> values = new ArrayList<>();
      for (Operand operand : clause.operands()) {
        valueOf(operand).ifPresent(values::add);
      }
      boolean complete = values.size() == clause.operands().size();
      test = complete ? Comparison.of(clause.operator(), values) : Comparison.NEVER;
      tests.put(clause, test);
    }
    return test;
  }

  private Optional<Value> valueOf(Operand operand) {
    if (operand instanceof Operand.Literal literal) {
      return Optional.of(literal.value());
    }
    Operand.Calculated call = (Operand.Calculated) operand;
    Collection<Long> records =
        call.condition() == null ? call.records() : find(call.condition(), null);
    return at(
        call.time(),
        then -> new Calculator(then).calculate(call.calculation(), call.key(), records));
  }

  private <T> T at(@Nullable Long time, Function<Navigator, T> reader) {
    return time == null
        ? reader.apply(navigator)
        : navigator.view.at(time, then -> reader.apply(new Navigator(then, work)));
  }

  private static String label(Condition.Clause clause) {
    String operands =
        clause.operands().stream()
            .map(
                operand ->
                    operand instanceof Operand.Calculated call
                        ? call.calculation() + "(" + call.key() + ")"
                        : Ascii.truncate(((Operand.Literal) operand).value().toString(), 40, "..."))
            .collect(Collectors.joining(" "));
    return clause.key() + " " + clause.operator().symbol() + " " + operands;
  }
}
