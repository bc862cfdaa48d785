package dev.tendril.bench;

import dev.tendril.client.TendrilClient;
import dev.tendril.server.Server;
import dev.tendril.server.Setup;
import dev.tendril.storage.Database;
import dev.tendril.storage.Environment;
import dev.tendril.storage.StoreProbe;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Targets 2 and 6: through a socket, and durable commits. */
final class ServerBenchmarks {
  private static final String TENDRIL = "Tendril";
  private static final String CONSTANT = "Constant reply";
  private static final String POSTGRES = "PostgreSQL";
  private static final int CLIENTS = 16;

  private ServerBenchmarks() {}

  static void trace(Bench bench) throws IOException {
    try (Server server = start(bench);
        ConstantServer constant = new ConstantServer();
        TendrilClient tendril = connect(server, server.address().port());
        TendrilClient floor = connect(server, constant.port());
        Peers.Remote postgres = bench.peers == null ? null : bench.peers.postgres(bench.csv())) {
      Race race =
          new Race(bench.graph.queries(bench.scaled(200_000)))
              .manyRounds()
              .warmUp(bench.seconds(20))
              .add(TENDRIL, id -> Checksum.ofMap(tendril.trace(id)))
              .addUnchecked(CONSTANT, id -> Checksum.ofMap(floor.trace(id)));
      if (postgres != null) {
        race.add(POSTGRES, postgres::traceChecksum);
      }
      Figures times = race.run();
      bench.report.times("trace over loopback", times);
      bench.report.atMost(
          2, "trace over Thrift ÷ constant reply", times.ratio(TENDRIL, CONSTANT), 1.2);
      if (postgres != null) {
        bench.report.atLeast(
            2, "trace: times faster than PostgreSQL", times.ratio(POSTGRES, TENDRIL), 1.5);
      }
    }
  }

  static void commits(Bench bench) throws IOException {
    ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
    try {
      overLoopback(bench, threads);
      inProcess(bench, threads);
    } finally {
      threads.shutdown();
    }
  }

  static Server start(Bench bench) throws IOException {
    return Server.start(
        new Setup(bench.scratchCopy())
            .options(Bench.options())
            .monitor(null, Duration.ofSeconds(1)));
  }

  static TendrilClient connect(Server server, int port) {
    return TendrilClient.to(server.address().host(), port)
        .connect("admin", server.address().secret());
  }

  private static void overLoopback(Bench bench, ExecutorService threads) throws IOException {
    try (Server server = start(bench);
        TendrilClient client = connect(server, server.address().port());
        Peers.Remote postgres = bench.peers == null ? null : bench.peers.postgres(bench.csv())) {
      Race race = new Race(0).manyRounds().warmUp(bench.seconds(20));
      race.add(TENDRIL, burst(bench, threads, () -> (from, to) -> client.link(from, "new", to)));
      if (postgres != null) {
        race.add(POSTGRES, burst(bench, threads, postgres::committer));
      }
      Figures rates = perSecond(CLIENTS * commitsEach(bench), race.run());
      bench.report.amounts("One-link commits, 16 clients over loopback", "A second", rates);
      if (postgres != null) {
        bench.report.atLeast(6, "commits ÷ PostgreSQL's", rates.ratio(TENDRIL, POSTGRES), 1.5);
      }
    }
  }

  private static void inProcess(Bench bench, ExecutorService threads) throws IOException {
    AtomicBoolean skip = new AtomicBoolean();
    try (Database database =
        Database.open(bench.scratchCopy(), StoreProbe.skippingIndex(skip::get))) {
      Environment records = database.environment(Database.DEFAULT_ENVIRONMENT);
      LongUnaryOperator burst =
          burst(
              bench,
              threads,
              () -> (from, to) -> records.link(from, skip.get() ? "off" : "on", to));
      Race race = new Race(0).manyRounds().warmUp(bench.seconds(20));
      for (String name : List.of("With the index", "Without")) {
        race.add(
            name,
            query -> {
              skip.set(name.equals("Without"));
              return burst.applyAsLong(query);
            });
      }
      Figures rates = perSecond(CLIENTS * commitsEach(bench), race.run());
      bench.report.amounts("One-link commits, 16 threads in process", "A second", rates);
      bench.report.atMost(
          6, "commit with the index ÷ without", rates.ratio("Without", "With the index"), 1.1);
    }
  }

  private static LongUnaryOperator burst(
      Bench bench, ExecutorService threads, Supplier<Peers.Committer> clients) {
    return burst(bench, threads, CLIENTS, commitsEach(bench), clients);
  }

  /** Has every client commit new links between existing records, skewed as the graph's are. */
  static LongUnaryOperator burst(
      Bench bench,
      ExecutorService threads,
      int count,
      int each,
      Supplier<Peers.Committer> clients) {
    List<Peers.Committer> committers = Stream.generate(clients).limit(count).toList();
    Workload graph = bench.graph;
    AtomicLong next = new AtomicLong();
    return unused -> {
      committers.stream()
          .map(
              committer ->
                  CompletableFuture.runAsync(
                      () -> {
                        for (int i = 0; i < each; i++) {
                          long n = next.getAndIncrement();
                          committer.link(
                              graph.ids[(int) (n * 7919 % graph.records())],
                              graph.target((int) (n * 104_729 % (graph.links() - 1))));
                        }
                      },
                      threads))
          .toList()
          .forEach(CompletableFuture::join);
      return next.get() % ((long) count * each);
    };
  }

  private static int commitsEach(Bench bench) {
    return bench.scaled(300);
  }

  static Figures perSecond(int commits, Figures nanosABurst) {
    Figures rates = new Figures();
    nanosABurst.byName.forEach((name, nanos) -> rates.put(name, 1e9 * commits / nanos));
    return rates;
  }
}
