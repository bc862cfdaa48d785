package dev.tendril.server.cluster;

import static dev.tendril.server.cluster.Clusters.await;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.storage.Database;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Three nodes in this process, so that one can be held up in applying its log. */
class NodeTest {
  @TempDir Path folder;
  private final List<Member> members = Clusters.onFreePorts("a", "b", "c");
  private final AtomicBoolean hasHalted = new AtomicBoolean();
  private final List<Running> nodes = new ArrayList<>();

  private record Running(String id, Database database, Node node, CompletableFuture<?> gate) {
    void close() throws IOException {
      gate.complete(null);
      node.close();
      database.close();
    }
  }

  @BeforeEach
  void formCluster() throws Exception {
    ExecutorService threads = Executors.newCachedThreadPool();
    for (Future<Running> started :
        threads.invokeAll(
            members.stream().<Callable<Running>>map(each -> () -> start(each.id())).toList())) {
      nodes.add(started.get());
    }
    threads.shutdown();
    await(() -> nodes.stream().allMatch(each -> each.node.isReady()));
  }

  @AfterEach
  void stopAll() throws IOException {
    for (Running each : nodes) {
      each.close();
    }
    assertThat(hasHalted).isFalse();
  }

  @Test
  void nodeThatIsStillApplyingNeitherKeepsTheLeadNorIsReadyAfterAStart() throws IOException {
    Running leader = nodes.stream().filter(each -> each.node.leads()).findAny().orElseThrow();
    leader.gate.complete(null);
    leader.database.putSetting("slow", "to apply");
    nodes.remove(leader);
    leader.close();

    await(() -> nodes.stream().anyMatch(each -> each.node.hasLeader()));
    Running voter = nodes.stream().filter(each -> each.node.hasLeader()).findAny().orElseThrow();
    voter.gate.complete(null);
    await(voter.node::leads);
    voter.database.putSetting("later", "made");
    assertThat(voter.database.settings("")).containsKeys("slow", "later");

    Running back = start(leader.id);
    nodes.add(back);
    await(() -> back.node.hasLeader() && !back.database.settings("later").isEmpty());
    assertThat(back.node.isReady()).isFalse();
    back.gate.complete(null);
    await(back.node::isReady);
  }

  /** It applies no setting until its gate is opened. */
  private Running start(String id) throws IOException {
    Database database = Database.open(folder.resolve(id), new Database.Options().asReplica());
    CompletableFuture<?> gate = new CompletableFuture<>();
    database.onSettingsChange(
        name -> {
          if (!name.isEmpty()) {
            gate.join();
          }
        });
    NodeSetup setup = new NodeSetup(id, members, null, false, 1000, () -> hasHalted.set(true));
    return new Running(id, database, new Node(setup, database.replica().orElseThrow()), gate);
  }
}
