package dev.tendril.storage;

import dev.tendril.graph.Direction;
import dev.tendril.graph.GraphBuilder;
import dev.tendril.graph.GraphIndex;
import dev.tendril.graph.GraphSnapshot;
import dev.tendril.graph.GraphWriter;
import dev.tendril.graph.LinkCursor;

/** Builds an environment's index anew, tight, while reads and writes go on. */
final class Repack {
  /** The new index, and what building it takes, as a multiple of the old one. */
  private static final int HEAP_FACTOR = 3;

  private Repack() {}

  /** False if the heap has no room for it now, or something else rebuilt the index meanwhile. */
  static boolean run(Environment environment) {
    // While this is open, every later commit stays in RecentCommits.
    try (PresentFacts start = environment.present()) {
      Runtime heap = Runtime.getRuntime();
      long free = heap.maxMemory() - heap.totalMemory() + heap.freeMemory();
      if (start.index.sizeInBytes() * HEAP_FACTOR > free) {
        return false;
      }
      GraphIndex fresh = linksOf(start.graph).build(start.graph.time());
      return catchUp(environment, start.state, fresh)
          && environment.engine.pipeline.alone(
              time -> {
                boolean current = catchUp(environment, start.state, fresh);
                if (current) {
                  start.state.replaceIndex(fresh);
                }
                return current;
              });
    }
  }

  static GraphBuilder linksOf(GraphSnapshot graph) {
    GraphBuilder builder = new GraphBuilder();
    LinkCursor cursor = graph.cursor();
    graph.forEachRecord(
        record -> {
          for (cursor.open(record, Direction.OUT); cursor.next(); ) {
            builder.add(cursor.key(), record, cursor.record());
          }
        });
    return builder;
  }

  private static boolean catchUp(Environment environment, LiveState state, GraphIndex fresh) {
    try (PresentFacts now = environment.present();
        GraphWriter writer = fresh.writer()) {
      if (now.state != state) {
        return false;
      }
      state
          .recent
          .between(fresh.time(), now.time)
          .forEach(commit -> Hook.GRAPH_INDEX.apply(commit, writer));
      writer.commit(now.time);
      return true;
    }
  }
}
