package dev.tendril.bench;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.tendril.storage.Database;
import dev.tendril.storage.Environment;
import dev.tendril.storage.Loader;
import dev.tendril.storage.Write;
import java.io.IOException;
import java.io.Writer;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What every benchmark is given: the graph, the report, the peers, and loaded databases. */
final class Bench {
  /** Enough for every contender's data to stay cached. */
  static final long CACHE_BYTES = 2L << 30;

  private static final int BATCH = 20_000;

  final Workload graph;
  final Report report;
  final @Nullable Peers peers;

  private final Path work;
  private final double effort;

  Bench(Workload graph, Report report, @Nullable Peers peers, Path work, double effort) {
    this.graph = graph;
    this.report = report;
    this.peers = peers;
    this.work = work;
    this.effort = effort;
  }

  /** A number of repetitions, scaled by {@code --effort}. */
  int scaled(int count) {
    return Math.max(1, (int) (count * effort));
  }

  static Database.Options options() {
    return new Database.Options().withBlockCacheBytes(CACHE_BYTES);
  }

  Path folder(String name) {
    return work.resolve(graph.name + "-" + name);
  }

  /** A closed, compacted database that holds the graph. Do not write to it. */
  Path loaded() throws IOException {
    Path directory = folder("tendril");
    if (!Files.exists(directory)) {
      Path draft = emptyFolder("loading");
      try (Database database = Database.open(draft)) {
        load(database, graph);
        database.upkeep().mergeSegments();
      }
      Files.move(draft, directory);
    }
    return directory;
  }

  /** The graph as a table of source, label and target. */
  Path csv() throws IOException {
    Path file = folder("links.csv");
    if (!Files.exists(file)) {
      Path draft = folder("links.draft");
      try (Writer rows = Files.newBufferedWriter(draft)) {
        rows.write("source,label,target\n");
        for (int link = 0; link < graph.links(); link++) {
          rows.write(graph.source(link) + "," + graph.key(link) + "," + graph.target(link) + "\n");
        }
      }
      Files.move(draft, file);
    }
    return file;
  }

  /** A copy of {@link #loaded} that may be written to, until the next call. */
  Path scratchCopy() throws IOException {
    Path original = loaded();
    Path copy = emptyFolder("scratch");
    try (Stream<Path> files = Files.walk(original)) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(original.relativize(file)));
      }
    }
    return copy;
  }

  /** A path in the work folder with nothing at it. */
  Path emptyFolder(String name) throws IOException {
    if (Files.exists(folder(name))) {
      MoreFiles.deleteRecursively(folder(name), RecursiveDeleteOption.ALLOW_INSECURE);
    }
    return folder(name);
  }

  static void load(Database database, Workload graph) {
    try (Loader loader = database.environment(Database.DEFAULT_ENVIRONMENT).loader()) {
      for (int link = 0; link < graph.links(); link++) {
        loader.link(graph.source(link), graph.key(link), graph.target(link), Map.of());
      }
      loader.finish();
    }
  }

  static void writeAll(Environment environment, int count, IntFunction<Write> writes) {
    List<Write> batch = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      batch.add(writes.apply(i));
      if (batch.size() == BATCH || i == count - 1) {
        environment.write(batch);
        batch.clear();
      }
    }
  }

  /** The heap that the thing made keeps alive, by full collections before and after. */
  static long heapOf(Supplier<Object> maker) {
    long before = liveHeap();
    Object made = maker.get();
    try {
      return liveHeap() - before;
    } finally {
      Reference.reachabilityFence(made);
    }
  }

  private static long liveHeap() {
    // A full collection leaves some dead space in place, except for every fourth one.
    long least = Long.MAX_VALUE;
    for (int i = 0; i < 4; i++) {
      System.gc();
      least =
          Math.min(least, Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory());
    }
    return least;
  }

  /** A time, scaled as the counts are. */
  Duration seconds(int usual) {
    return Duration.ofMillis(scaled(1000 * usual));
  }
}
