package dev.tendril.server.cluster;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.tendril.server.cluster.Identity.Stage;
import dev.tendril.storage.DatabaseException;
import dev.tendril.storage.Durable;
import dev.tendril.storage.Replica;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.ratis.protocol.RaftGroupId;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A node's first start. Only one node ever founds a cluster, and the rest are added to it, so that
 * neither empty nodes can outvote one with data, nor a node vote again after it has lost its log.
 */
final class Admission {
  private static final Logger LOG = LoggerFactory.getLogger(Admission.class);
  private static final Duration PAUSE = Duration.ofMillis(200);
  private static final long NOTICE_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final NodeSetup setup;
  private final Replica replica;
  private final Peers peers;
  private final List<Member> others;
  private long nextNoticeNanos = System.nanoTime();

  Admission(NodeSetup setup, Replica replica, Peers peers) {
    this.setup = setup;
    this.replica = replica;
    this.peers = peers;
    others = new ArrayList<>(setup.others());
  }

  /** For a database with data, before any port is open. */
  Identity foundOnOwnData() throws IOException {
    Optional<RaftGroupId> existing = findCluster(new ArrayList<>());
    checkArgument(
        existing.isEmpty(),
        "this directory holds a database, but the peers have a cluster already; a node joins with an empty directory");
    return found();
  }

  /** For an empty one, once it answers that it has no cluster. */
  Identity foundOrJoin() throws IOException {
    boolean isFirst = others.stream().allMatch(other -> setup.id().compareTo(other.id()) < 0);
    while (true) {
      List<String> silent = new ArrayList<>();
      Optional<RaftGroupId> group = findCluster(silent);
      if (group.isEmpty() && isFirst && silent.isEmpty()) {
        return found();
      }
      Optional<Stage> stage =
          group
              .flatMap(known -> askLeader(known, Topic.MAKE_ROOM))
              .map(answer -> Boolean.parseBoolean(answer) ? Stage.EXPECTED : Stage.UNEXPECTED);
      if (stage.isPresent()) {
        return new Identity(setup.id(), group.get(), stage.get()).save(replica.folder());
      }
      pause(silent.isEmpty() ? "no listed node leads to a cluster yet" : String.join("; ", silent));
      // The cluster that was found may be one that is no more.
      Collections.rotate(others, 1);
    }
  }

  /**
   * Before the founder takes any call or any node: waits until every listed node shows that it has
   * founded none itself. If one has, this founding is undone.
   */
  void confirmSoleFounder(Identity identity, Raft raft) throws IOException {
    for (Member other : others) {
      Optional<RaftGroupId> group = awaitAnswer(other);
      if (group.isPresent()) {
        raft.close();
        Durable.delete(replica.folder());
        throw new IllegalArgumentException(
            group.get().equals(identity.group())
                ? other + " in --peers is this node's own address"
                : other
                    + " has a cluster of its own; only one node may start with data, and the others must be empty");
      }
    }
  }

  /** Returns once the node is a member. */
  void complete(Identity identity, BooleanSupplier isMember) throws IOException {
    while (identity.stage() == Stage.EXPECTED && askLeader(identity.group(), Topic.ADD).isEmpty()) {
      pause("no listed node leads to it");
    }
    while (!isMember.getAsBoolean()) {
      if (identity.stage() == Stage.UNEXPECTED) {
        pause("run 'tendril cluster add " + setup.self() + "' against a member");
      } else {
        Uninterruptibles.sleepUninterruptibly(PAUSE.dividedBy(10));
      }
    }
    new Identity(identity.id(), identity.group(), Stage.MEMBER).save(replica.folder());
  }

  private Identity found() throws IOException {
    LOG.info("Founding a cluster");
    // The folder first, since it keeps the database from being opened alone.
    Files.createDirectories(replica.folder());
    replica.found();
    return new Identity(setup.id(), RaftGroupId.randomId(), Stage.FOUNDING).save(replica.folder());
  }

  private Optional<RaftGroupId> findCluster(List<String> silent) {
    for (Member other : others) {
      try {
        Optional<RaftGroupId> group = peers.groupOf(other);
        if (group.isPresent()) {
          return group;
        }
      } catch (Letter.Undelivered | DatabaseException e) {
        silent.add(e.getMessage());
      }
    }
    return Optional.empty();
  }

  private Optional<RaftGroupId> awaitAnswer(Member other) {
    while (true) {
      try {
        return peers.groupOf(other);
      } catch (Letter.Undelivered | DatabaseException e) {
        pause(String.valueOf(e.getMessage()));
      }
    }
  }

  /** Tries through each listed node once. */
  private Optional<String> askLeader(RaftGroupId group, Topic topic) {
    byte[] question = new Letter(topic.name(), setup.self().toString().getBytes(UTF_8)).bytes();
    for (Member other : others) {
      try {
        // First a quick look, since being added takes as long as copying the data does.
        if (peers.groupOf(other).equals(Optional.of(group))) {
          return Optional.of(
              new String(peers.ask(other, group, Topic.PASS_ON, question, () -> true), UTF_8));
        }
      } catch (Letter.Undelivered | DatabaseException e) {
        pause(String.valueOf(e.getMessage()));
      }
    }
    return Optional.empty();
  }

  private void pause(String why) {
    if (System.nanoTime() - nextNoticeNanos >= 0) {
      LOG.info("Waiting for the cluster: {}", why);
      nextNoticeNanos = System.nanoTime() + NOTICE_NANOS;
    }
    Uninterruptibles.sleepUninterruptibly(PAUSE);
  }
}
