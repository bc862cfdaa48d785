package dev.tendril.storage;

import dev.tendril.graph.GraphWriter;

/**
 * Keeps some in-memory state in step with the store. Hooks run in order on the pipeline's thread,
 * once a commit is durable and before it is published. If one throws, all such state is rebuilt.
 */
interface Hook {
  /** The first hook: puts the commit's links into the graph index. */
  Hook GRAPH_INDEX =
      (commit, graph) -> {
        for (Change change : commit.changes()) {
          if (change.changesGraph()) {
            Fact link = change.fact();
            boolean changed =
                change.after() == null
                    ? graph.removeLink(link.key(), link.record(), link.value().asLong())
                    : graph.addLink(link.key(), link.record(), link.value().asLong());
            if (!changed) {
              throw new IllegalStateException("the index and the store disagree on " + link);
            }
          }
        }
      };

  /** Takes in a commit. {@code graph} is the index's open writer, whose commit publishes it. */
  void apply(Commit commit, GraphWriter graph);
}
