package dev.tendril.server.cluster;

import static com.google.common.base.Preconditions.checkArgument;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How to run a node.
 *
 * @param peers this node and some others. Once it is a member, only its own address matters.
 * @param insecure whether other machines may be reached without TLS
 * @param snapshotEvery entries of the log between snapshots
 * @param halt ends the process, when the node can no longer follow the log
 */
public record NodeSetup(
    String id,
    List<Member> peers,
    @Nullable PemFiles tls,
    boolean insecure,
    int snapshotEvery,
    Runnable halt) {
  /** Each node shows its certificate, and takes only those that {@code authorities} have signed. */
  public record PemFiles(Path certificates, Path key, Path authorities) {}

  /** Refuses a list that is inconsistent. */
  public NodeSetup {
    peers = List.copyOf(peers);
    checkArgument(
        peers.stream().anyMatch(peer -> peer.id().equals(id)),
        "--peers must list this node, '%s'",
        id);
    checkArgument(
        peers.stream().map(Member::id).distinct().count() == peers.size()
            && peers.stream().map(Member::address).distinct().count() == peers.size(),
        "--peers has an id or an address twice");
    checkArgument(snapshotEvery > 0, "--snapshot-every must be above 0");
    peers.forEach(peer -> checkSafe(peer, tls != null || insecure));
  }

  /** This node. */
  public Member self() {
    return peers.stream().filter(peer -> peer.id().equals(id)).findAny().orElseThrow();
  }

  List<Member> others() {
    return peers.stream().filter(peer -> !peer.id().equals(id)).toList();
  }

  void checkSafe(Member peer) {
    checkSafe(peer, tls != null || insecure);
  }

  private static void checkSafe(Member peer, boolean anywhere) {
    checkArgument(
        anywhere || peer.isOnLoopback(),
        "%s is beyond loopback, where whoever reaches a node's port controls the cluster; give every node"
            + " --peer-cert, --peer-key and --peer-ca, or else --insecure-peers",
        peer);
  }
}
