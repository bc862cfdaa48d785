package dev.tendril.client;

import dev.tendril.thrift.NodeStatus;
import dev.tendril.thrift.Tendril;
import java.util.List;
import java.util.OptionalLong;

/** The nodes of a cluster. For admins. */
public final class Cluster {
  /** A member, as the node that answered finds it. */
  public static final class Node {
    private final NodeStatus status;

    private Node(NodeStatus status) {
      this.status = status;
    }

    /** Its id. */
    public String id() {
      return status.getId();
    }

    /** Where the other nodes reach it. */
    public String address() {
      return status.getAddress();
    }

    /** Whether it is the leader. */
    public boolean leads() {
      return status.isLeads();
    }

    /** How many entries of the log have taken effect on it. Empty if it does not answer. */
    public OptionalLong applied() {
      return status.isSetApplied() ? OptionalLong.of(status.getApplied()) : OptionalLong.empty();
    }

    @Override
    public String toString() {
      return status.toString();
    }
  }

  private final TendrilClient client;

  Cluster(TendrilClient client) {
    this.client = client;
  }

  /** In the order of their ids. It needs no leader. */
  public List<Node> nodes() {
    return client.call(Tendril.Iface::nodes).stream().map(Node::new).toList();
  }

  /**
   * Adds the node {@code ID=HOST:PORT}, which is waiting, and returns once it has all the data.
   * False if it was a member.
   */
  public boolean add(String node) {
    return client.callOnce(server -> server.addNode(node));
  }

  /** Takes a node out, whether or not it runs. False if it was no member. */
  public boolean remove(String id) {
    return client.callOnce(server -> server.removeNode(id));
  }
}
