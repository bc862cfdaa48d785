package dev.tendril.server.cluster;

import com.google.common.base.Strings;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.tendril.storage.DatabaseException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.ratis.protocol.RaftGroupId;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs why another node is out of reach, once for each change. Ratis would say so at every try. */
final class PeerWatch implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(PeerWatch.class);
  private static final Duration PAUSE = Duration.ofSeconds(10);

  private final NodeSetup setup;
  private final Raft raft;
  private final Peers peers;
  private final Map<Member, String> troubles = new HashMap<>();

  PeerWatch(NodeSetup setup, Raft raft, Peers peers) {
    this.setup = setup;
    this.raft = raft;
    this.peers = peers;
  }

  @Override
  public void run() {
    Uninterruptibles.sleepUninterruptibly(PAUSE.dividedBy(3));
    while (raft.isRunning()) {
      List<Member> members = raft.members();
      Stream.concat(members.stream(), setup.peers().stream())
          .distinct()
          .filter(node -> !node.id().equals(setup.id()))
          .forEach(node -> note(node, troubleWith(node, members.contains(node))));
      Uninterruptibles.sleepUninterruptibly(PAUSE);
    }
  }

  private String troubleWith(Member node, boolean isMember) {
    try {
      Optional<RaftGroupId> group = peers.groupOf(node);
      return group.isPresent() && !group.get().equals(raft.group())
          ? node + " belongs to another cluster, whose data is not this one's; empty the wrong node"
          : "";
    } catch (Letter.Undelivered | DatabaseException e) {
      return isMember ? String.valueOf(e.getMessage()) : "";
    }
  }

  private void note(Member node, String trouble) {
    String before = Strings.nullToEmpty(troubles.put(node, trouble));
    if (trouble.equals(before) || !raft.isRunning()) {
      return;
    }
    if (trouble.isEmpty()) {
      LOG.info("All is well with {} again", node);
    } else {
      LOG.warn("Trouble in the cluster: {}", trouble);
    }
  }
}
