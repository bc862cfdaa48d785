package dev.tendril.bench;

import com.google.common.collect.Lists;
import com.google.common.math.Quantiles;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;

/**
 * Times contenders on the same queries in alternating rounds, so that a slow spell of the machine
 * falls on all of them. Every answer goes into a checksum, which keeps the compiler from removing
 * the work and must be equal across contenders.
 */
final class Race {
  private static final int WARM_UP_ROUNDS = 2;
  private static final int MANY_ROUNDS = 51;

  private final long[] queries;
  private final Map<String, LongUnaryOperator> contenders = new LinkedHashMap<>();
  private final Map<String, Boolean> checked = new LinkedHashMap<>();

  private int rounds = 7;
  private int queriesEach;
  private int nextQuery;
  private Duration warmUp = Duration.ZERO;

  Race(long... queries) {
    this.queries = queries;
    queriesEach = queries.length;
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

  /** Deals the queries out over short rounds, for sockets and syncs, whose times drift quickly. */
  Race manyRounds() {
    rounds = MANY_ROUNDS;
    queriesEach = Math.max(1, queries.length / rounds);
    return this;
  }

  /** Goes on warming up for at least this long. */
  Race warmUp(Duration time) {
    warmUp = time;
    return this;
  }

  /** Each contender's median nanoseconds a query. */
  Figures run() {
    long start = System.nanoTime();
    for (int round = 0;
        round < WARM_UP_ROUNDS || System.nanoTime() - start < warmUp.toNanos();
        round++) {
      runRound();
    }
    List<Figures> all = Stream.generate(this::runRound).limit(rounds).toList();
    Figures medians = new Figures();
    for (String name : contenders.keySet()) {
      medians.put(name, Quantiles.median().compute(Lists.transform(all, round -> round.of(name))));
    }
    return medians;
  }

  private Figures runRound() {
    Figures times = new Figures();
    Map<String, Long> sums = new LinkedHashMap<>();
    contenders.forEach(
        (name, contender) -> {
          long start = System.nanoTime();
          sums.put(name, answerAll(contender));
          times.put(name, (double) (System.nanoTime() - start) / queriesEach);
        });
    nextQuery = nextQuery + 2 * queriesEach <= queries.length ? nextQuery + queriesEach : 0;
    if (checked.keySet().stream().map(sums::get).distinct().count() > 1) {
      throw new IllegalStateException("the contenders disagree: " + sums);
    }
    return times;
  }

  private long answerAll(LongUnaryOperator contender) {
    long sum = 0;
    for (int at = nextQuery; at < nextQuery + queriesEach; at++) {
      sum += contender.applyAsLong(queries[at]);
    }
    return sum;
  }
}
