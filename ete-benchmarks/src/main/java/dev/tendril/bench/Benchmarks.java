package dev.tendril.bench;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The entry point behind {@code ete-benchmarks/run}. */
@Command(
    name = "ete-benchmarks/run",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description = "Measures the performance targets and prints Markdown.")
public final class Benchmarks implements Callable<Integer> {
  private interface Benchmark {
    void run(Bench bench) throws IOException;
  }

  @Option(names = "--targets", split = ",", description = "Only these targets.")
  List<String> targets = new ArrayList<>();

  @Option(names = "--records", description = "Records in the reference graph, at least 1,000.")
  int records = 1_000_000;

  @Option(names = "--sparse", description = "Use random 64-bit ids.")
  boolean sparse;

  @Option(names = "--edges", description = "Use this edge list in place of the reference graph.")
  @Nullable Path edges;

  @Option(names = "--peers", description = "Also measure Neo4j and PostgreSQL.")
  boolean peers;

  @Option(names = "--work", description = "Keep the loaded databases here for later runs.")
  @Nullable Path work;

  @Option(names = "--effort", description = "Scales the number of queries in a round.")
  double effort = 1;

  @Option(
      names = "--chart",
      description = "Run nothing, but print the results in this page as SVG.")
  @Nullable Path chart;

  private final PrintStream out;

  Benchmarks(PrintStream out) {
    this.out = out;
  }

  /** Runs the benchmarks. */
  public static void main(String[] arguments) {
    PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    System.exit(new CommandLine(new Benchmarks(out)).execute(arguments));
  }

  private static Map<String, Benchmark> all() {
    Map<String, Benchmark> all = new LinkedHashMap<>();
    all.put("1", ReadBenchmarks::traceAndFollows);
    all.put("2", ServerBenchmarks::trace);
    all.put("3", IndexBenchmarks::growth);
    all.put("4", IndexBenchmarks::memory);
    all.put("5", IndexBenchmarks::hubs);
    all.put("6", ServerBenchmarks::commits);
    all.put("7", ReadBenchmarks::rebuild);
    all.put("8", ReadBenchmarks::pastTrace);
    all.put("9", ImportBenchmark::run);
    all.put("10", TraversalBenchmarks::wholeGraph);
    all.put("11", TraversalBenchmarks::shortestPath);
    all.put("12", TraversalBenchmarks::ancestry);
    all.put("13", DerivedBenchmarks::stabilizer);
    all.put("14", DerivedBenchmarks::commits);
    all.put("15", CompactionBenchmark::run);
    all.put("navigation", NavigationBenchmark::run);
    all.put("cluster", ClusterBenchmark::run);
    all.put("scale", ScaleBenchmark::run);
    return all;
  }

  @Override
  public Integer call() throws IOException, ReflectiveOperationException {
    if (chart != null) {
      out.print(Chart.of(Files.readString(chart)));
      return 0;
    }
    Map<String, Benchmark> chosen = all();
    if (!chosen.keySet().containsAll(targets) || records < 1000) {
      throw new CommandLine.ParameterException(
          new CommandLine(this),
          "--targets are " + chosen.keySet() + "; --records is 1000 or more");
    }
    if (!targets.isEmpty()) {
      chosen.keySet().retainAll(targets);
    }
    Workload graph = edges == null ? Workload.reference(records, sparse) : Workload.read(edges);
    Report report = new Report(out);
    report.line(
        "%s: %,d records, %,d links; Java %s on %d cores"
            .formatted(
                graph.name,
                graph.records(),
                graph.links(),
                Runtime.version(),
                Runtime.getRuntime().availableProcessors()));
    Path folder =
        work == null ? Files.createTempDirectory("tendril-bench") : Files.createDirectories(work);
    try {
      Bench bench = new Bench(graph, report, peers ? Peers.load() : null, folder, effort);
      for (Benchmark benchmark : chosen.values()) {
        System.gc();
        benchmark.run(bench);
      }
      report.finish();

    } finally {
      if (work == null) {
        MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
      }
    }
    return 0;
  }
}
