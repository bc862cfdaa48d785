package dev.tendril.bench;

import dev.tendril.graph.Direction;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.dbms.api.DatabaseManagementServiceBuilder;
import org.neo4j.graphalgo.BasicEvaluationContext;
import org.neo4j.graphalgo.GraphAlgoFactory;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.PathExpanders;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.RelationshipType;
import org.neo4j.graphdb.ResourceIterable;
import org.neo4j.graphdb.Transaction;

/**
 * Neo4j embedded, at its fastest: the whole store in its page cache, one transaction held open, and
 * nodes found by their internal ids, with no index or property to read.
 */
@SuppressWarnings("removal") // Numeric ids are deprecated, but faster than what replaces them.
final class Neo4j implements Peers.Embedded {
  private static final int BATCH = 50_000;

  private final Workload graph;
  private final DatabaseManagementService service;
  private final Transaction reading;
  private final Long2IntOpenHashMap numbers;
  private final boolean idsAreNumbers;

  Neo4j(Workload graph, Path directory) throws IOException {
    this.graph = graph;
    int[] all = IntStream.range(0, graph.records()).toArray();
    numbers = new Long2IntOpenHashMap(graph.ids, all);
    idsAreNumbers = IntStream.of(all).allMatch(i -> graph.ids[i] == i);
    service =
        new DatabaseManagementServiceBuilder(directory.toAbsolutePath())
            .setConfig(GraphDatabaseSettings.pagecache_memory, Bench.CACHE_BYTES)
            .setConfig(GraphDatabaseSettings.udc_enabled, false)
            .build();
    GraphDatabaseService database = service.database(GraphDatabaseSettings.DEFAULT_DATABASE_NAME);
    Path loaded = directory.resolve("loaded");
    if (!Files.exists(loaded)) {
      load(database, graph);
      Files.createFile(loaded);
    }
    reading = database.beginTx();
  }

  @Override
  public long checksum(long id, Direction direction) {
    boolean out = direction == Direction.OUT;
    long sum = 0;
    try (ResourceIterable<Relationship> links =
        node(id)
            .getRelationships(
                out
                    ? org.neo4j.graphdb.Direction.OUTGOING
                    : org.neo4j.graphdb.Direction.INCOMING)) {
      for (Relationship link : links) {
        long far = out ? link.getEndNodeId() : link.getStartNodeId();
        sum += Checksum.of(link.getType().name(), idsAreNumbers ? far : graph.ids[(int) far]);
      }
    }
    return sum;
  }

  @Override
  public long recordsOnShortestPath(long from, long to) {
    org.neo4j.graphdb.Path path =
        GraphAlgoFactory.shortestPath(
                new BasicEvaluationContext(
                    reading, service.database(GraphDatabaseSettings.DEFAULT_DATABASE_NAME)),
                PathExpanders.forDirection(org.neo4j.graphdb.Direction.OUTGOING),
                Integer.MAX_VALUE)
            .findSinglePath(node(from), node(to));
    return path == null ? 0 : path.length() + 1;
  }

  @Override
  public void close() {
    reading.close();
    service.shutdown();
  }

  private Node node(long id) {
    return reading.getNodeById(idsAreNumbers ? id : numbers.get(id));
  }

  private static void load(GraphDatabaseService database, Workload graph) {
    for (int start = 0; start < graph.records(); start += BATCH) {
      try (Transaction transaction = database.beginTx()) {
        for (int record = start; record < Math.min(graph.records(), start + BATCH); record++) {
          if (transaction.createNode().getId() != record) {
            throw new IllegalStateException("Neo4j's folder holds a partial load; delete it");
          }
        }
        transaction.commit();
      }
    }
    for (int start = 0; start < graph.links(); start += BATCH) {
      try (Transaction transaction = database.beginTx()) {
        for (int link = start; link < Math.min(graph.links(), start + BATCH); link++) {
          transaction
              .getNodeById(graph.sources[link])
              .createRelationshipTo(
                  transaction.getNodeById(graph.targets[link]),
                  RelationshipType.withName(graph.key(link)));
        }
        transaction.commit();
      }
    }
  }
}
