package dev.tendril.bench;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.tendril.client.Cluster;
import dev.tendril.client.Loader;
import dev.tendril.client.TendrilClient;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;

/** Three nodes beside a single server, each a process on this machine. */
final class ClusterBenchmark {
  private static final String CLUSTER = "Three nodes";
  private static final String SINGLE = "One server";
  private static final int FAILOVERS = 7;

  private ClusterBenchmark() {}

  static void run(Bench bench) throws IOException {
    List<ServerProcess> all = new ArrayList<>();
    ExecutorService threads = Executors.newCachedThreadPool();
    try {
      String peers =
          "a=%s,b=%s,c=%s"
              .formatted(
                  ServerProcess.freeAddress(),
                  ServerProcess.freeAddress(),
                  ServerProcess.freeAddress());
      for (String id : List.of("a", "b", "c")) {
        all.add(new ServerProcess(bench.emptyFolder("node-" + id), "--node", id, "--peers", peers));
      }
      all.add(new ServerProcess(bench.emptyFolder("single")));
      for (ServerProcess server : all) {
        server.awaitReady();
      }
      List<ServerProcess> nodes = all.subList(0, 3);
      try (TendrilClient cluster =
              ServerProcess.connect(
                  TendrilClient.to(Lists.transform(nodes, node -> node.address)));
          TendrilClient single =
              ServerProcess.connect(TendrilClient.to(List.of(all.get(3).address)))) {
        for (int clients : List.of(16, 128)) {
          commits(bench, threads, clients, cluster, single);
        }
        reads(bench, nodes, cluster, single);
        load(bench, cluster, single);
        failover(bench, nodes, cluster);
      }
    } finally {
      threads.shutdown();
      all.forEach(ServerProcess::kill);
    }
  }

  private static void commits(
      Bench bench,
      ExecutorService threads,
      int clients,
      TendrilClient cluster,
      TendrilClient single) {
    int each = bench.scaled(4096 / clients);
    // Three JVMs compile Ratis and gRPC on the cores that they are measured on, which takes long.
    Race race = new Race(0).manyRounds().warmUp(bench.seconds(90));
    race.add(
        CLUSTER,
        ServerBenchmarks.burst(
            bench,
            threads,
            clients,
            each,
            () -> (from, to) -> cluster.link(from, "by" + clients, to)));
    race.add(
        SINGLE,
        ServerBenchmarks.burst(
            bench,
            threads,
            clients,
            each,
            () -> (from, to) -> single.link(from, "by" + clients, to)));
    Figures rates = ServerBenchmarks.perSecond(clients * each, race.run());
    bench.report.amounts("One-link commits, " + clients + " clients", "A second", rates);
    bench.report.atLeast(
        "cluster",
        "commits of " + clients + " clients ÷ one server's",
        rates.ratio(CLUSTER, SINGLE),
        1.0 / 3);
  }

  private static void reads(
      Bench bench, List<ServerProcess> nodes, TendrilClient cluster, TendrilClient single) {
    TendrilClient.Builder follower =
        TendrilClient.to(List.of(nodes.get((leaderOf(cluster) + 1) % nodes.size()).address));
    try (TendrilClient fresh = ServerProcess.connect(follower);
        TendrilClient local = ServerProcess.connect(follower.localReads())) {
      Race race =
          new Race(bench.graph.queries(bench.scaled(10_000)))
              .manyRounds()
              .warmUp(bench.seconds(30));
      ImmutableMap.of(
              SINGLE,
              single,
              "The leader",
              cluster,
              "A follower",
              fresh,
              "A follower, local",
              local)
          .forEach((name, client) -> race.add(name, id -> Checksum.ofMap(client.trace(id))));
      bench.report.times("trace by one client", race.run());
    }
  }

  private static void load(Bench bench, TendrilClient cluster, TendrilClient single) {
    int links = Math.min(bench.graph.links(), bench.scaled(1_000_000));
    Figures rates = new Figures();
    ImmutableMap.of(CLUSTER, cluster, SINGLE, single)
        .forEach(
            (name, client) -> {
              long start = System.nanoTime();
              try (Loader loader = client.load()) {
                IntStream.range(0, links)
                    .forEach(
                        link ->
                            loader.link(
                                bench.graph.source(link),
                                bench.graph.key(link),
                                bench.graph.target(link),
                                Map.of()));
                loader.finish();
              }
              rates.put(name, 1e9 * links / (double) (System.nanoTime() - start));
            });
    bench.report.amounts("A load of %,d links, once".formatted(links), "Links a second", rates);
  }

  /** From SIGKILL of the leader until the client's next commit is acknowledged. */
  private static void failover(Bench bench, List<ServerProcess> nodes, TendrilClient cluster)
      throws IOException {
    double[] nanos = new double[FAILOVERS];
    for (int round = 0; round < nanos.length; round++) {
      ServerProcess leader = nodes.get(leaderOf(cluster));
      long start = System.nanoTime();
      leader.kill();
      cluster.link(0, "failover", round);
      nanos[round] = (double) (System.nanoTime() - start);
      leader.launch();
      leader.awaitReady();
      try (TendrilClient back = ServerProcess.connect(TendrilClient.to(List.of(leader.address)))) {
        if (back.follows(0).getOrDefault("failover", List.of()).size() != round + 1) {
          throw new IllegalStateException("a commit was lost");
        }
      }
    }
    Arrays.sort(nanos);
    Figures times = new Figures();
    times.put("Median", nanos[nanos.length / 2]);
    times.put("Longest", nanos[nanos.length - 1]);
    bench.report.times("Failover, " + nanos.length + " times", times);
    bench.report.atMost(
        "cluster", "longest failover, in seconds", nanos[nanos.length - 1] / 1e9, 3);
  }

  private static int leaderOf(TendrilClient cluster) {
    cluster.now();
    return Iterables.indexOf(cluster.cluster().nodes(), Cluster.Node::leads);
  }
}
