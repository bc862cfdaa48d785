package dev.tendril.server.cluster;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Iterables;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.tendril.server.cluster.Identity.Stage;
import dev.tendril.storage.DatabaseException;
import dev.tendril.storage.Replica;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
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
  private long nextNoticeNanos = System.nanoTime();

  Admission(NodeSetup setup, Replica replica, Peers peers) {
    this.setup = setup;
    this.replica = replica;
    this.peers = peers;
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
    boolean isFirst =
        setup.others().stream().allMatch(other -> setup.id().compareTo(other.id()) < 0);
    while (true) {
      List<String> silent = new ArrayList<>();
      Optional<RaftGroupId> group = findCluster(silent);
      if (group.isPresent()) {
        boolean isExpected = Boolean.parseBoolean(askLeader(group.get(), Topic.MAKE_ROOM));
        return new Identity(setup.id(), group.get(), isExpected ? Stage.EXPECTED : Stage.UNEXPECTED)
            .save(replica.folder());
      } else if (isFirst && silent.isEmpty()) {
        return found();
      }
      pause(
          silent.isEmpty()
              ? "the node with the first id has not founded it yet"
              : String.join("; ", silent));
    }
  }

  /** Returns once the node is a member. */
  void complete(Identity identity, BooleanSupplier isMember) throws IOException {
    if (identity.stage() == Stage.EXPECTED) {
      askLeader(identity.group(), Topic.ADD);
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
    for (Member other : setup.others()) {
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

  private String askLeader(RaftGroupId group, Topic topic) {
    byte[] question = new Letter(topic.name(), setup.self().toString().getBytes(UTF_8)).bytes();
    for (Member other : Iterables.cycle(setup.others())) {
      try {
        // First a quick look, since being added takes as long as copying the data does.
        if (peers.groupOf(other).equals(Optional.of(group))) {
          return new String(peers.ask(other, group, Topic.PASS_ON, question, () -> true), UTF_8);
        }
        pause(other + " is not in it yet");
      } catch (Letter.Undelivered | DatabaseException e) {
        pause(String.valueOf(e.getMessage()));
      }
    }
    throw new IllegalArgumentException(
        "--peers must list a member of the cluster that this node is joining");
  }

  private void pause(String why) {
    if (System.nanoTime() - nextNoticeNanos >= 0) {
      LOG.info("Waiting to join the cluster: {}", why);
      nextNoticeNanos = System.nanoTime() + NOTICE_NANOS;
    }
    Uninterruptibles.sleepUninterruptibly(PAUSE);
  }
}
