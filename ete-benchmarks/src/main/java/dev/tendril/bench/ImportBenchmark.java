package dev.tendril.bench;

import com.google.common.math.Quantiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Target 9: the import command in a JVM of its own with a 2 GB heap, from start to exit. */
final class ImportBenchmark {
  private static final String TENDRIL = "`tendril import`";
  private static final String POSTGRES = "PostgreSQL, COPY and two indexes";

  private static final int ROUNDS = 3;

  private ImportBenchmark() {}

  static void run(Bench bench) throws IOException {
    List<Double> ours = new ArrayList<>();
    List<Double> theirs = new ArrayList<>();
    for (int round = 0; round < (bench.peers == null ? 1 : ROUNDS); round++) {
      ours.add(importNanos(bench));
      if (bench.peers != null) {
        try (Peers.Remote postgres = bench.peers.postgres(bench.csv())) {
          theirs.add((double) postgres.loadNanos());
        }
      }
    }
    Figures times = new Figures().put(TENDRIL, Quantiles.median().compute(ours));
    if (!theirs.isEmpty()) {
      times.put(POSTGRES, Quantiles.median().compute(theirs));
      bench.report.atMost(
          9, "import ÷ PostgreSQL's COPY and indexes", times.ratio(TENDRIL, POSTGRES), 1);
    }
    bench.report.times("Import of %,d links".formatted(bench.graph.links()), times);
  }

  private static double importNanos(Bench bench) throws IOException {
    List<String> command =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx2g",
            "-XX:+IgnoreUnrecognizedVMOptions",
            "-XX:+UseTransparentHugePages",
            "-cp",
            System.getProperty("java.class.path"),
            "dev.tendril.cli.Main",
            "import",
            bench.csv().toString(),
            "--json",
            "--data",
            bench.emptyFolder("imported").toString());
    long start = System.nanoTime();
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    process.onExit().join();
    double nanos = (double) (System.nanoTime() - start);
    if (!output.contains("\"links\":" + bench.graph.links() + ",")) {
      throw new IllegalStateException("the import went wrong: " + output);
    }
    return nanos;
  }
}
