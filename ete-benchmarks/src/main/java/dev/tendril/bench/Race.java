package dev.tendril.bench;

import com.google.common.math.Quantiles;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.LongUnaryOperator;

/**
 * Times contenders on the same queries in alternating rounds, so that a slow spell of the machine
 * falls on all of them. Every answer goes into a checksum, which keeps the compiler from removing
 * the work and must be equal across contenders.
 */
final class Race {
  private static final int WARM_UP_ROUNDS = 2;
  private static final int ROUNDS = 7;

  private final long[] queries;
  private final Map<String, LongUnaryOperator> contenders = new LinkedHashMap<>();
  private final Map<String, Boolean> checked = new LinkedHashMap<>();

  Race(long... queries) {
    this.queries = queries;
  }

  Race add(String name, LongUnaryOperator contender) {
    checked.put(name, true);
    return addUnchecked(name, contender);
  }

  /** For a floor that does not compute the answer, or a contender on other data. */
  Race addUnchecked(String name, LongUnaryOperator contender) {
    contenders.put(name, contender);
    return this;
  }

  /** Each contender's median nanoseconds a query. */
  Figures run() {
    Map<String, double[]> times = new LinkedHashMap<>();
    for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
      Map<String, Long> sums = new LinkedHashMap<>();
      for (Map.Entry<String, LongUnaryOperator> contender : contenders.entrySet()) {
        long start = System.nanoTime();
        sums.put(contender.getKey(), answerAll(contender.getValue()));
        double nanos = (double) (System.nanoTime() - start) / queries.length;
        times.computeIfAbsent(contender.getKey(), name -> new double[ROUNDS])[Math.max(0, round)] =
            nanos;
      }
      if (checked.keySet().stream().map(sums::get).distinct().count() > 1) {
        throw new IllegalStateException("the contenders disagree: " + sums);
      }
    }
    Figures medians = new Figures();
    times.forEach((name, rounds) -> medians.put(name, Quantiles.median().compute(rounds)));
    return medians;
  }

  private long answerAll(LongUnaryOperator contender) {
    long sum = 0;
    for (long query : queries) {
      sum += contender.applyAsLong(query);
    }
    return sum;
  }
}
