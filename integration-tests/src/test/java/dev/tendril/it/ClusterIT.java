package dev.tendril.it;

import static dev.tendril.it.SharedServer.assertFails;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.cinchapi.concourse.Concourse;
import com.cinchapi.concourse.TransactionException;
import dev.tendril.client.Cluster;
import dev.tendril.client.LinkQuery;
import dev.tendril.client.Loader;
import dev.tendril.client.ReadQuery;
import dev.tendril.client.TendrilClient;
import dev.tendril.client.TendrilException;
import dev.tendril.client.TendrilException.Code;
import dev.tendril.client.Transaction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/**
 * One cluster of real processes, which begins as a single database and meets each fault in turn.
 */
@EnabledOnOs(OS.LINUX)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterIT {
  private static final int ROUNDS = Integer.getInteger("tendril.kills", 10) / 10;

  private final Map<Integer, ServerProcess> nodes = new TreeMap<>();
  private final Map<Integer, TendrilClient> clients = new TreeMap<>();
  private Path folder;
  private Switchboard network;
  private TendrilClient cluster;
  private RingLoad load;

  /** The load's readers go on asking these. */
  private final List<TendrilClient> removed = new ArrayList<>();

  private boolean hasFailed;

  @RegisterExtension
  private final AfterTestExecutionCallback noteFailure =
      test -> hasFailed |= test.getExecutionException().isPresent();

  @BeforeEach
  void needsAWholeCluster() {
    assumeFalse(hasFailed, "an earlier step failed");
  }

  @BeforeAll
  void growFromASingleDatabase(
      @TempDir(cleanup = org.junit.jupiter.api.io.CleanupMode.ON_SUCCESS) Path temporary)
      throws IOException {
    folder = temporary;
    network = new Switchboard(4);
    cliOf(1).line("link", 100, "part", 101, "--env", "old");
    for (int node = 1; node <= 3; node++) {
      nodes.put(node, launch(node, 1, 2, 3));
    }
    for (int node = 1; node <= 3; node++) {
      nodes.get(node).awaitReady();
      clients.put(node, nodes.get(node).connect());
    }
    cluster = TendrilClient.to(addresses()).connect("admin", TestServer.PASSWORD);
    RingLoad.build(cluster);
  }

  @AfterAll
  void stopAll() throws IOException {
    nodes.values().forEach(ServerProcess::kill);
    network.close();
    clients.values().forEach(TendrilClient::close);
    removed.forEach(TendrilClient::close);
    cluster.close();
    if (load != null) {
      load.close();
    }
  }

  @Test
  @Order(1)
  void everythingReplicatesThroughAnyNode() {
    ServerProcess follower = nodes.get(follower());
    long then;
    try (TendrilClient old = follower.connect("old");
        Loader loader = old.load()) {
      old.setAcyclic("part", true);
      old.define("parts", "sum(out(part), 1 + parts)");
      LongStream.range(0, 3000).forEach(id -> loader.link(101, "part", 1000 + id, Map.of()));
      loader.finish();
      then = old.now();
      old.transact(transaction -> transaction.unlink(101, "part", 1000));
      assertFails(Code.INVALID, () -> old.define("bad", "1 +"));
      old.users().create("ann", "secret", false);
      old.upkeep().compact(Duration.ZERO);
    }
    for (ServerProcess node : nodes.values()) {
      try (TendrilClient old = node.connect("old");
          TendrilClient ann = node.client().connect("ann", "secret")) {
        assertThat(old.get(100, ReadQuery.ALL.keys("parts"))).hasToString("{parts=[3000]}");
        assertFails(Code.INVALID, () -> old.link(1001, "part", 100))
            .hasMessageContaining("acyclic");
        assertFails(Code.INVALID, () -> old.trace(1000, LinkQuery.ALL.at(then)))
            .hasMessageContaining("pruned");
        assertFails(Code.FORBIDDEN, () -> ann.trace(1));
        assertFails(Code.FORBIDDEN, () -> ann.link(1, "k", 2));
      }
    }
    String admin = Http.basic("admin", TestServer.PASSWORD);
    String write = "{\"op\":\"link\",\"record\":1,\"key\":\"k\",\"target\":2}";
    for (int node : List.of(2, 3)) {
      assertThat(
              Http.send(
                      nodes.get(2).url() + "/api/write?env=web" + node,
                      write,
                      "Authorization",
                      admin)
                  .body())
          .contains("[true]");
    }
    assertThat(
            Http.send(nodes.get(2).url() + "/api/trace/2?env=web3", null, "Authorization", admin)
                .body())
        .isEqualTo("{\"k\":[\"1\"]}");
  }

  @Test
  @Order(2)
  void concourseDriverWorksThroughAFollowerAndAFailover() throws Exception {
    int leader = leader();
    try (Concourse driver =
        Concourse.connect(
            TestServer.HOST,
            nodes.get(follower()).port(),
            "admin",
            TestServer.PASSWORD,
            "driver")) {
      long record = driver.insert(Map.of("name", "wheel"));
      driver.stage();
      driver.link("part", 7, record);
      assertThat(driver.trace(7)).isEqualTo(Map.of("part", Set.of(record)));
      assertThat(driver.commit()).isTrue();
      assertThat(driver.find("name = wheel")).containsExactly(record);

      driver.stage();
      driver.add("name", "lost", record);
      nodes.get(leader).kill();
      assertThatThrownBy(() -> driver.add("name", "also lost", record))
          .isInstanceOf(TransactionException.class);
      driver.abort();
      Eventually.passes(
          () -> assertThat(catchThrowable(() -> driver.set("name", "rim", record))).isNull(),
          TendrilException.class);
      assertThat(driver.<String>select("name", record)).containsExactly("rim");
    }
    nodes.get(leader).start();
  }

  @Test
  @Order(3)
  void leaderIsKilledUnderLoad() throws Exception {
    load = new RingLoad(cluster, List.copyOf(clients.values()));
    for (int round = 0; round < ROUNDS; round++) {
      load.awaitProgress();
      ServerProcess leader = nodes.get(leader());
      try (Transaction cut = cluster.begin()) {
        cut.link(500, "never", 501);
        leader.kill();
        assertFails(Code.CONFLICT, cut::commit);
      }
      load.awaitProgress();
      leader.start();
      assertThat(cluster.trace(501)).isEmpty();
    }
  }

  @Test
  @Order(4)
  void leaderIsPausedPastAnElection() throws Exception {
    for (int round = 0; round < ROUNDS; round++) {
      int leader = leader();
      load.read(clients.get(leader));
      nodes.get(leader).signal("STOP");
      load.awaitProgress();
      CompletableFuture<?> waiting =
          CompletableFuture.runAsync(() -> load.readIfServed(clients.get(leader)));
      nodes.get(leader).signal("CONT");
      waiting.join();
      load.awaitProgress();
    }
  }

  @Test
  @Order(5)
  void leaderIsCutOffAndCatchesUpFromASnapshot() throws Exception {
    int leader = leader();
    TendrilClient alone = clients.get(leader);
    try (TendrilClient local =
        nodes.get(leader).client().localReads().connect("admin", TestServer.PASSWORD)) {
      network.cutOff(leader);
      load.awaitProgress();
      CompletableFuture<?> write =
          CompletableFuture.runAsync(
              () -> assertFails(Code.UNAVAILABLE, () -> alone.link(500, "never", 501)));
      CompletableFuture<?> read =
          CompletableFuture.runAsync(
              () -> assertFails(Code.UNAVAILABLE, () -> alone.trace(0)),
              task -> new Thread(task).start());
      for (char letter = 'a'; letter < 'g'; letter++) {
        cluster.set(600, "bulk", String.valueOf(letter).repeat(2 << 20));
      }
      write.join();
      read.join();
      assertThat(local.trace(0)).containsKey("next");
      assertThat(local.get(600)).isEmpty();
    }
    int before = snapshotsInstalled(leader);
    network.cutOff(0);
    Eventually.passes(() -> load.read(alone), TendrilException.class);
    assertThat(snapshotsInstalled(leader)).isGreaterThan(before);
  }

  @Test
  @Order(6)
  void allAreKilledAndRestarted() throws Exception {
    nodes.values().forEach(ServerProcess::kill);
    assertThat(cliOf(2).error(1, "link", 1, "k", 2)).contains("node of a cluster");
    for (ServerProcess node : nodes.values()) {
      node.launch();
    }
    for (ServerProcess node : nodes.values()) {
      node.awaitReady();
    }
    load.awaitProgress();
  }

  @Test
  @Order(7)
  void nodeIsReplacedByAnEmptyOne() throws Exception {
    nodes.get(1).kill();
    Files.move(cliOf(1).data(), folder.resolve("lost"));
    nodes.get(1).start();
    load.read(clients.get(1));
    assertThat(cluster.cluster().nodes()).hasSize(3);
  }

  @Test
  @Order(8)
  void nodeIsAddedAndTheLeaderRemoved() throws Exception {
    ServerProcess fourth = launch(4, 1, 2, 4);
    nodes.put(4, fourth);
    Eventually.passes(
        () -> assertThat(logOf(4)).contains("cluster add " + network.member(4)),
        TendrilException.class);
    Cli admin = cliOf(3);
    assertThat(admin.line("cluster", "add", network.member(4))).contains("true");
    fourth.awaitReady();
    clients.put(4, fourth.connect());
    int leader = leader();
    assertThat(clients.get(follower()).cluster().remove("n" + leader)).isTrue();
    load.awaitProgress();
    admin.variables.put("TENDRIL_PASSWORD", TestServer.PASSWORD);
    assertThat(admin.line("cluster", "status", "--server", String.join(",", addresses())))
        .contains("\"role\":\"leader\"", "\"n4\"")
        .doesNotContain("\"n" + leader + "\"", "unreachable");
    Eventually.passes(
        () -> assertThat(logOf(leader)).contains("has been removed"), TendrilException.class);
    nodes.remove(leader).kill();
    removed.add(clients.remove(leader));
  }

  @Test
  @Order(9)
  void allHoldTheSameAndPassTheirCheck() {
    load.close();
    long end = cluster.now();
    Set<Object> contents = new HashSet<>();
    for (TendrilClient node : clients.values()) {
      load.checkOn(node);
      List<Object> all = new ArrayList<>();
      node.history(0, ReadQuery.ALL)
          .forEach(event -> all.add(List.of(event.time(), event.added(), event.value())));
      node.export(ReadQuery.ALL.at(end)).forEach(all::add);
      contents.add(all.toString());
      assertThat(node.upkeep().check(false).problems()).isEmpty();
    }
    assertThat(contents).hasSize(1);
  }

  private ServerProcess launch(int node, int... peers) throws IOException {
    Cli cli = cliOf(node);
    cli.variables.put(
        "TENDRIL_JAVA_OPTS",
        Cli.QUICK_JAVA + " -Djdk.net.hosts.file=" + cli.file("hosts", network.hostsFileOf(node)));
    String list = IntStream.of(peers).mapToObj(network::member).collect(Collectors.joining(","));
    return ServerProcess.launched(
        cli, node == 2, "--node", "n" + node, "--peers", list, "--snapshot-every", 100);
  }

  private Cli cliOf(int node) {
    Path own = folder.resolve("n" + node);
    own.toFile().mkdir();
    return new Cli(own);
  }

  private List<String> addresses() {
    return nodes.values().stream().map(node -> TestServer.HOST + ":" + node.port()).toList();
  }

  private int leader() {
    int[] leader = {0};
    Eventually.passes(
        () -> {
          cluster.now();
          List<Cluster.Node> all = cluster.cluster().nodes();
          assertThat(all)
              .allMatch(node -> node.applied().isPresent())
              .anyMatch(Cluster.Node::leads);
          all.stream()
              .filter(Cluster.Node::leads)
              .forEach(node -> leader[0] = node.id().charAt(1) - '0');
        },
        TendrilException.class);
    return leader[0];
  }

  private int follower() {
    return leader() == 2 ? 3 : 2;
  }

  private String logOf(int node) {
    return nodes.get(node).log();
  }

  private int snapshotsInstalled(int node) {
    return logOf(node).split("from a snapshot", -1).length - 1;
  }
}
