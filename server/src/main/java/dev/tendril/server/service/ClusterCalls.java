package dev.tendril.server.service;

import static dev.tendril.server.service.Wire.required;

import dev.tendril.server.cluster.Member;
import dev.tendril.server.cluster.Node;
import dev.tendril.thrift.NodeStatus;
import dev.tendril.thrift.Role;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The part of {@link NativeService} that shows and changes the nodes of a cluster. */
abstract class ClusterCalls extends SessionCalls {
  ClusterCalls(NativeSession session) {
    super(session);
  }

  @Override
  public Role role() {
    return session
        .gate
        .node()
        .map(node -> node.leads() ? Role.LEADER : Role.FOLLOWER)
        .orElse(Role.SINGLE);
  }

  @Override
  public List<NodeStatus> nodes() {
    return node().status().stream().map(ClusterCalls::encode).toList();
  }

  @Override
  public boolean addNode(@Nullable String node) {
    return node().add(Member.parse(required(node, "node")));
  }

  @Override
  public boolean removeNode(@Nullable String id) {
    return node().remove(required(id, "id"));
  }

  private static NodeStatus encode(Node.Status status) {
    NodeStatus reply =
        new NodeStatus(status.member().id(), status.member().address().toString(), status.leads());
    status.sequence().ifPresent(reply::setApplied);
    return reply;
  }

  private Node node() {
    session.gate.requireAdmin(session.caller());
    return session
        .gate
        .node()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "this database is not in a cluster; see 'serve --node'"));
  }
}
