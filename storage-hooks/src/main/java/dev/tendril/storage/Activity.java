package dev.tendril.storage;

import java.util.concurrent.atomic.LongAdder;

/** Running totals since the database was opened, for {@link Vitals}. Thread-safe. */
final class Activity {
  final LongAdder conflicts = new LongAdder();
  final LongAdder rebuilds = new LongAdder();
  final LongAdder recomputedNodes = new LongAdder();
  final LongAdder stabilizerNanos = new LongAdder();
  final LongAdder repacks = new LongAdder();
  final LongAdder merges = new LongAdder();
  final LongAdder compactionNanos = new LongAdder();
  final LongAdder prunedFacts = new LongAdder();
}
