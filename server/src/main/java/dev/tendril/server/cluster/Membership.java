package dev.tendril.server.cluster;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.collect.Maps;
import dev.tendril.storage.DatabaseException;
import dev.tendril.storage.Replica;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Who is in the cluster, and on the leader, changing that. Each change may be asked for twice. */
final class Membership {
  private static final Logger LOG = LoggerFactory.getLogger(Membership.class);
  private static final int MOST_MEMBERS = 15;

  /** Held during a change, so that the log is not trimmed away under a node that is being added. */
  final ReentrantLock changing = new ReentrantLock();

  private final NodeSetup setup;
  private final Replica replica;
  private final Raft raft;
  private final Peers peers;

  Membership(NodeSetup setup, Replica replica, Raft raft, Peers peers) {
    this.setup = setup;
    this.replica = replica;
    this.raft = raft;
    this.peers = peers;
  }

  /** The body of this node's answer to {@link Topic#STATUS}. */
  String ownStatus() {
    return setup.id() + " " + replica.sequence();
  }

  /** How many entries have taken effect on the node. Empty if it does not answer as a member. */
  OptionalLong sequenceOf(Member node) {
    try {
      String status =
          node.equals(setup.self())
              ? ownStatus()
              : new String(
                  peers.ask(node, raft.group(), Topic.STATUS, new byte[0], Peers.briefly()), UTF_8);
      List<String> words = Splitter.on(' ').splitToList(status);
      return words.get(0).equals(node.id())
          ? OptionalLong.of(Long.parseLong(words.get(1)))
          : OptionalLong.empty();
    } catch (Letter.Undelivered | DatabaseException e) {
      return OptionalLong.empty();
    }
  }

  /** The member that has applied most, if that is more than this node has. */
  Optional<Member> furthestAhead() {
    Map<Member, Long> applied = Maps.toMap(raft.members(), node -> sequenceOf(node).orElse(0));
    return applied.entrySet().stream()
        .filter(node -> node.getValue() > replica.sequence())
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey);
  }

  /** For a node that starts empty. Returns whether it may add itself. */
  boolean makeRoom(Member newcomer) {
    Optional<Member> old = named(newcomer.id());
    checkArgument(
        old.isEmpty() || sequenceOf(old.get()).isEmpty(),
        "the cluster has a running node '%s'; choose another id, or stop that one",
        newcomer.id());
    return remove(newcomer.id()) || setup.peers().contains(newcomer);
  }

  boolean add(Member newcomer) {
    return exclusively(
        () -> {
          List<Member> members = raft.members();
          if (members.contains(newcomer)) {
            return false;
          }
          setup.checkSafe(newcomer);
          checkArgument(
              named(newcomer.id()).isEmpty(),
              "'%s' is a member at another address; remove it first",
              newcomer.id());
          checkArgument(
              members.size() < MOST_MEMBERS, "a cluster has at most %s nodes", MOST_MEMBERS);
          checkArgument(
              peers.isThere(newcomer, raft.group()),
              "the leader finds no node %s waiting; start it first, on an empty directory, with a member in its --peers",
              newcomer);
          // A fresh one leaves the newcomer little of the log to go through.
          if (!raft.isFeedingAFollower()) {
            raft.takeSnapshot();
          }
          raft.setMembers(Stream.concat(members.stream(), Stream.of(newcomer)).toList());
          LOG.info("Added {} to the cluster", newcomer);
          return true;
        });
  }

  boolean remove(String id) {
    return exclusively(
        () -> {
          if (named(id).isEmpty()) {
            return false;
          }
          List<Member> rest =
              raft.members().stream().filter(member -> !member.id().equals(id)).toList();
          checkArgument(
              2 * rest.stream().filter(member -> sequenceOf(member).isPresent()).count()
                  > rest.size(),
              "without '%s', no majority of the nodes would be running",
              id);
          if (id.equals(setup.id())) {
            raft.handOver();
            throw new Letter.Undelivered("the leader is handing over");
          }
          raft.setMembers(rest);
          LOG.info("Removed '{}' from the cluster", id);
          return true;
        });
  }

  private Optional<Member> named(String id) {
    return raft.members().stream().filter(member -> member.id().equals(id)).findAny();
  }

  private boolean exclusively(BooleanSupplier change) {
    changing.lock();
    try {
      // The list of members is current only if this node really leads.
      raft.readIndex();
      return change.getAsBoolean();
    } finally {
      changing.unlock();
    }
  }
}
