package dev.tendril.bench;

import com.google.common.base.Preconditions;
import com.sun.management.ThreadMXBean;
import dev.tendril.stabilizer.Accumulator;
import dev.tendril.stabilizer.Fold;
import dev.tendril.stabilizer.Leaf;
import dev.tendril.stabilizer.Node;
import dev.tendril.stabilizer.Stabilizer;
import dev.tendril.storage.Database;
import dev.tendril.storage.Environment;
import dev.tendril.storage.Loader;
import dev.tendril.storage.Value;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Targets 13 and 14: the stabilizer, and commits under a derived sum. */
final class DerivedBenchmarks {
  private static final int INPUTS = 10_000;
  private static final int CHAIN = 1000;
  private static final String INCREMENTAL = "Incremental fold";
  private static final String REFOLD = "Full refold";

  /** Made ahead, so that whatever a run allocates is the engine's doing. */
  private static final Integer[] NUMBERS =
      IntStream.range(0, 4 * INPUTS).boxed().toArray(Integer[]::new);

  private DerivedBenchmarks() {}

  private static final class Sum implements Accumulator<Integer, Integer> {
    private int total;

    @Override
    public void add(Integer value) {
      total += value;
    }

    @Override
    public void remove(Integer value) {
      total -= value;
    }

    @Override
    public Integer result() {
      return NUMBERS[total];
    }
  }

  static void stabilizer(Bench bench) {
    LongUnaryOperator incremental = sumOf(graph -> graph.incrementalFold(Sum::new));
    long[] changes = new Random(13).longs(bench.scaled(25_000), 0, INPUTS).toArray();
    Figures times =
        new Race(changes)
            .add(INCREMENTAL, incremental)
            .add(REFOLD, sumOf(graph -> graph.fold(NUMBERS[0], (sum, each) -> NUMBERS[sum + each])))
            .run();
    bench.report.times("One of 10,000 inputs changes", times);
    bench.report.atLeast(
        13, "times faster than a full refold", times.ratio(REFOLD, INCREMENTAL), 200);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    long sums = 0;
    for (long change : changes) {
      sums += incremental.applyAsLong(change);
    }
    double allocated = (double) (threads.getCurrentThreadAllocatedBytes() - before);
    Preconditions.checkState(sums > 0);
    bench.report.atMost(13, "bytes allocated by a stabilization", allocated / changes.length, 0);
    chain(bench);
  }

  static void commits(Bench bench) throws IOException {
    int many = Math.max(2000, bench.graph.records());
    String small = "Under 1,000 inputs";
    String large = "Under %,d inputs".formatted(many);
    try (Database database = Database.open(bench.emptyFolder("derived"), Bench.options())) {
      Environment few = withInputs(database.environment("few"), 1000);
      Environment all = withInputs(database.environment("many"), many);
      long bytes = Bench.heapOf(() -> define(all));
      define(few);
      Figures times =
          new Race(new Random(14).longs(bench.scaled(1000), 0, Long.MAX_VALUE).toArray())
              .add(small, repricing(few, 1000))
              .add(large, repricing(all, many))
              .run();
      bench.report.times("A durable price change, and a read of the sum", times);
      bench.report.line(
          "\nThe derived sum takes %,d bytes for each input.".formatted(bytes / many));
      bench.report.atMost(
          14, "commit under many inputs ÷ under 1,000", times.ratio(large, small), 1.5);
    }
  }

  /** Each query moves one leaf on by one, modulo 4, and gives the sum. */
  private static LongUnaryOperator sumOf(Function<Stabilizer, Fold<Integer, Integer>> maker) {
    Stabilizer graph = new Stabilizer();
    Fold<Integer, Integer> sum = maker.apply(graph);
    List<Leaf<Integer>> leaves =
        IntStream.range(0, INPUTS).mapToObj(i -> graph.leaf(NUMBERS[0])).toList();
    leaves.forEach(sum::add);
    sum.output("sum");
    graph.stabilize();
    return index -> {
      Leaf<Integer> leaf = leaves.get((int) index);
      leaf.set(NUMBERS[(leaf.value() + 1) % 4]);
      return (long) graph.stabilize().size() + sum.value();
    };
  }

  private static void chain(Bench bench) {
    Stabilizer graph = new Stabilizer();
    Leaf<Integer> leaf = graph.leaf(NUMBERS[0]);
    Node<Integer> top = mapsOver(graph, leaf, CHAIN);
    Figures times =
        new Race(LongStream.range(0, bench.scaled(2000)).toArray())
            .add(
                "1,000 maps, each over the last",
                value -> {
                  leaf.set(NUMBERS[(int) value % INPUTS]);
                  graph.stabilize();
                  return top.value();
                })
            .run();
    times.byName.replaceAll((name, nanos) -> nanos / CHAIN);
    bench.report.times("A node recomputed", times);
    int nodes = 100 * CHAIN;
    long bytes =
        Bench.heapOf(
            () -> {
              Stabilizer measured = new Stabilizer();
              return mapsOver(measured, measured.leaf(NUMBERS[0]), nodes);
            });
    bench.report.line(
        "\nA map node takes %,d bytes, with its input and its slot.".formatted(bytes / nodes));
  }

  private static Node<Integer> mapsOver(Stabilizer graph, Node<Integer> bottom, int count) {
    Node<Integer> top = bottom;
    for (int i = 0; i < count; i++) {
      top = graph.map(top, value -> NUMBERS[value + 1]);
    }
    return top;
  }

  private static Environment withInputs(Environment records, int count) {
    try (Loader loader = records.loader()) {
      for (int id = 1; id <= count; id++) {
        loader.add(id, "price", Value.of(0L));
        loader.link(0, "holds", id, Map.of());
      }
      loader.finish();
    }
    return records;
  }

  private static boolean define(Environment records) {
    return records.define("total", "sum(out(holds), price)");
  }

  /** Each query raises one price by one, so both sums count the commits. */
  private static LongUnaryOperator repricing(Environment records, int count) {
    long[] prices = new long[count];
    return random -> {
      int index = (int) (random % count);
      records.set(index + 1L, "price", Value.of(++prices[index]));
      return records.get(0, "total").get(0).asLong();
    };
  }
}
