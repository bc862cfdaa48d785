package dev.tendril.graph;

/** An immutable edge list in which some keys have outgrown the local part. */
final class Hub {
  final int[] local;

  /** One for each spilled run of {@link #local}, in the same order. */
  final Overflow[] overflows;

  Hub(int[] local, Overflow[] overflows) {
    this.local = local;
    this.overflows = overflows;
  }
}
