package dev.tendril.cli;

import static com.google.common.base.Preconditions.checkArgument;

import dev.tendril.client.Cluster;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "cluster",
    description = "Show or change the nodes of a cluster. For admins.",
    subcommands = {
      ClusterCommand.Status.class,
      ClusterCommand.Add.class,
      ClusterCommand.Remove.class
    })
final class ClusterCommand {
  @Command(name = "status", description = "List the nodes, as the one that answers finds them.")
  static final class Status extends DatabaseCommand {
    @Override
    void run(Session session, Output output) {
      List<Cluster.Node> nodes = session.client().cluster().nodes();
      if (nodes.stream().noneMatch(Cluster.Node::leads)) {
        notice("this node knows of no leader");
      }
      output.answer(
          nodes.stream().map(Status::data).toList(),
          () ->
              output.table(
                  List.of("NODE", "ADDRESS", "ROLE", "APPLIED"),
                  nodes.stream()
                      .map(
                          node ->
                              data(node).values().stream()
                                  .map(cell -> Objects.toString(cell, "-"))
                                  .toList())
                      .toList(),
                  "No nodes."));
    }

    private static Map<String, @Nullable Object> data(Cluster.Node node) {
      Map<String, @Nullable Object> data = new LinkedHashMap<>();
      data.put("node", node.id());
      data.put("address", node.address());
      data.put(
          "role", node.applied().isEmpty() ? "unreachable" : node.leads() ? "leader" : "follower");
      data.put("applied", node.applied().isEmpty() ? null : node.applied().getAsLong());
      return data;
    }
  }

  @Command(name = "add", description = "Add a node that has been started on an empty directory.")
  static final class Add extends DatabaseCommand {
    @Parameters(paramLabel = "ID=HOST:PORT", description = "As in that node's own --peers.")
    String node;

    @Override
    void run(Session session, Output output) {
      boolean changed = session.client().cluster().add(node);
      output.answer(
          Map.of("changed", changed), changed ? "Added " + node + "." : "It is a member already.");
    }
  }

  @Command(name = "remove", description = "Take a node out of the cluster, whether or not it runs.")
  static final class Remove extends DatabaseCommand {
    @Parameters(paramLabel = "ID", description = "The node.")
    String id;

    @Override
    void run(Session session, Output output) {
      checkArgument(
          session.client().cluster().remove(id),
          "there is no node '%s'; see 'tendril cluster status'",
          id);
      output.answer(Map.of("changed", true), "Removed '" + id + "'. Its data can be deleted.");
    }
  }
}
