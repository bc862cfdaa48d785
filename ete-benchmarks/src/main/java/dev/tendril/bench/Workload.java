package dev.tendril.bench;

import dev.tendril.graph.GraphBuilder;
import dev.tendril.graph.GraphIndex;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** A graph as plain arrays. Records are numbered from 0, and {@link #ids} gives their ids. */
final class Workload {
  static final List<String> KEYS = List.of("a", "b", "c", "d");
  static final int OUT_DEGREE = 10;

  final String name;
  final long[] ids;
  final int[] sources;
  final int[] targets;
  final int[] keys;

  private Workload(String name, long[] ids, int[] sources, int[] targets, int[] keys) {
    this.name = name;
    this.ids = ids;
    this.sources = sources;
    this.targets = targets;
    this.keys = keys;
  }

  /** Ten links a record under four keys, to {@code perm[floor(N * u^3)]}, which makes hubs. */
  static Workload reference(int records, boolean sparse) {
    Random random = new Random(1717);
    long[] ids = new long[records];
    int[] permutation = new int[records];
    Arrays.setAll(ids, record -> sparse ? random.nextLong() : record);
    Arrays.setAll(permutation, record -> record);
    IntArrays.shuffle(permutation, random);
    int links = Math.multiplyExact(records, OUT_DEGREE);
    String name = "reference-" + records + (sparse ? "-sparse" : "");
    Workload graph = new Workload(name, ids, new int[links], new int[links], new int[links]);
    int link = 0;
    while (link < links) {
      graph.sources[link] = link / OUT_DEGREE;
      graph.targets[link] = permutation[(int) (records * Math.pow(random.nextDouble(), 3))];
      graph.keys[link] = random.nextInt(KEYS.size());
      link += graph.repeatsAnEarlierLink(link) ? 0 : 1;
    }
    return graph;
  }

  /** A file of distinct {@code from to} lines with {@code #} comments. */
  static Workload read(Path file) throws IOException {
    Long2IntOpenHashMap numbers = new Long2IntOpenHashMap();
    LongArrayList ids = new LongArrayList();
    List<IntArrayList> ends = List.of(new IntArrayList(), new IntArrayList());
    for (String line : Files.readAllLines(file)) {
      if (!line.isBlank() && !line.startsWith("#")) {
        String[] fields = line.strip().split("\\s+", -1);
        for (int end = 0; end < 2; end++) {
          long id = Long.parseLong(fields[end]);
          if (!numbers.containsKey(id)) {
            numbers.put(id, ids.size());
            ids.add(id);
          }
          ends.get(end).add(numbers.get(id));
        }
      }
    }
    return new Workload(
        String.valueOf(file.getFileName()),
        ids.toLongArray(),
        ends.get(0).toIntArray(),
        ends.get(1).toIntArray(),
        new int[ends.get(0).size()]);
  }

  int records() {
    return ids.length;
  }

  int links() {
    return sources.length;
  }

  long source(int link) {
    return ids[sources[link]];
  }

  long target(int link) {
    return ids[targets[link]];
  }

  String key(int link) {
    return KEYS.get(keys[link]);
  }

  /** The ids of records picked uniformly, the same for every contender. */
  long[] queries(int count) {
    return new SplittableRandom(42).ints(count, 0, records()).mapToLong(i -> ids[i]).toArray();
  }

  GraphIndex index() {
    GraphBuilder builder = new GraphBuilder();
    for (int link = 0; link < links(); link++) {
      builder.add(key(link), source(link), target(link));
    }
    return builder.build(0);
  }

  private boolean repeatsAnEarlierLink(int link) {
    for (int other = link - link % OUT_DEGREE; other < link; other++) {
      if (targets[other] == targets[link] && keys[other] == keys[link]) {
        return true;
      }
    }
    return false;
  }
}
