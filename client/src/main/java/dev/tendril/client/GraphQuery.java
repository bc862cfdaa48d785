package dev.tendril.client;

import dev.tendril.thrift.GraphOptions;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * A question about the graph. Immutable: each setting gives a new query, and each of the other
 * methods is one call that sees one moment.
 *
 * <pre>{@code
 * tendril.graph().keys(List.of("route")).weight("dist").paths(3, 65, 1);
 * }</pre>
 */
public final class GraphQuery {
  /** Which way to follow links. */
  public enum Direction {
    OUT,
    IN,
    BOTH
  }

  /** Equally good paths and their hops or total weight, which is empty if there is no path. */
  public record Paths(OptionalDouble cost, List<List<Long>> paths) {}

  /** A record with a depth, a cost, a degree or a rank. */
  public record Score(long record, double value) {}

  /** A link. */
  public record Edge(long source, String key, long target) {}

  /** Some records, ascending, and all the links among them. */
  public record Subgraph(List<Long> records, List<Edge> links) {}

  /** The size of every component, largest first, and the records of the first few. */
  public record Components(List<Integer> sizes, List<List<Long>> members) {}

  /** How many records have each degree, and those with the highest. */
  public record Degrees(SortedMap<Integer, Integer> histogram, List<Score> top) {}

  private final Operations operations;
  private final GraphOptions options;

  GraphQuery(Operations operations) {
    this(operations, new GraphOptions());
  }

  private GraphQuery(Operations operations, GraphOptions options) {
    this.operations = operations;
    this.options = options;
  }

  /** As of a time. */
  public GraphQuery at(long time) {
    return changed(copy -> copy.setTime(time));
  }

  /** Only links under these keys; none means all. Ancestry needs exactly one. */
  public GraphQuery keys(Collection<String> keys) {
    return changed(copy -> copy.setKeys(List.copyOf(keys)));
  }

  /** The default is {@code OUT}. */
  public GraphQuery direction(Direction direction) {
    return changed(
        copy -> copy.setDirection(dev.tendril.thrift.Direction.valueOf(direction.name())));
  }

  /** At most this many links from the start. */
  public GraphQuery maxHops(int hops) {
    return changed(copy -> copy.setMaxHops(hops));
  }

  /**
   * Passes only through records that meet the condition. For {@link #findAncestor}, what to find.
   */
  public GraphQuery where(String condition) {
    return changed(copy -> copy.setCondition(condition));
  }

  /** Gives {@code $name} in the condition a value. */
  public GraphQuery with(String name, Object value) {
    GraphOptions more = options.deepCopy();
    more.putToParameters(name, WireValues.encode(value));
    return new GraphQuery(operations, more);
  }

  /** Adds up this link property in place of hops. */
  public GraphQuery weight(String property) {
    return changed(copy -> copy.setWeight(property));
  }

  /**
   * The time that the server may take. The default is 5 minutes, and the client's own may be less.
   */
  public GraphQuery timeout(Duration timeout) {
    return changed(copy -> copy.setTimeoutMillis(timeout.toMillis()));
  }

  /** The memory that the server may take, up to its default of a quarter of its heap. */
  public GraphQuery memory(long bytes) {
    return changed(copy -> copy.setMemoryBytes(bytes));
  }

  /** For {@link #rank}. The default is 0.85. */
  public GraphQuery damping(double damping) {
    return changed(copy -> copy.setDamping(damping));
  }

  /** For {@link #rank}. The default is to go on until it converges, for at most 1,000. */
  public GraphQuery iterations(int iterations) {
    return changed(copy -> copy.setIterations(iterations));
  }

  /** Up to {@code limit} of the best paths. */
  public Paths paths(long from, long to, int limit) {
    var reply = operations.call(server -> server.paths(from, to, limited(limit)));
    return new Paths(
        reply.isSetCost() ? OptionalDouble.of(reply.getCost()) : OptionalDouble.empty(),
        reply.getPaths());
  }

  /** The record and what it reaches, nearest first, with hops or least weight. */
  public List<Score> reach(long record, int limit) {
    return scores(operations.call(server -> server.reach(record, limited(limit))));
  }

  /** What the record reaches, with all the links among it. */
  public Subgraph subgraph(long record) {
    var reply = operations.call(server -> server.subgraph(record, options));
    return new Subgraph(
        reply.getRecords(),
        reply.getLinks().stream()
            .map(link -> new Edge(link.getSource(), link.getKey(), link.getTarget()))
            .toList());
  }

  /** Weak or strong components, with the records of the {@code listed} largest. */
  public Components components(boolean strong, int listed) {
    var reply = operations.call(server -> server.components(strong, limited(listed)));
    return new Components(reply.getSizes(), reply.getMembers());
  }

  /** The {@code top} records by PageRank. */
  public List<Score> rank(int top) {
    return scores(operations.call(server -> server.rank(limited(top))));
  }

  /** Degrees in the query's direction, with the {@code top} records. */
  public Degrees degrees(int top) {
    var reply = operations.call(server -> server.degrees(limited(top)));
    return new Degrees(new TreeMap<>(reply.getHistogram()), scores(reply.getTop()));
  }

  /** Each record before those that it links to, or for {@code IN} after them. Fails on a cycle. */
  public List<Long> topologicalOrder() {
    return operations.call(server -> server.topologicalOrder(options));
  }

  /** Some cycle, from a record round to it again. Empty if there is none. */
  public List<Long> cycle() {
    return operations.call(server -> server.cycle(options));
  }

  /** Links point from child to parent, and a record is its own ancestor. */
  public boolean isAncestor(long candidate, long head) {
    return operations.call(server -> server.isAncestor(candidate, head, options));
  }

  /** The highest ancestor that meets the {@link #where} condition. */
  public Optional<Long> findAncestor(long head) {
    return operations.call(server -> server.findAncestor(head, options)).stream().findAny();
  }

  /** The common ancestors that are not ancestors of another, ascending. */
  public List<Long> mergeBases(long one, long other) {
    return operations.call(server -> server.mergeBases(one, other, options));
  }

  /** What {@code head} reaches and none of {@code have} does, ancestors first. */
  public List<Long> missing(long head, List<Long> have) {
    return operations.call(server -> server.missing(head, have, options));
  }

  /** The most links on any way from the record to a root. */
  public int height(long record) {
    return operations.call(server -> server.height(record, options));
  }

  private GraphQuery changed(UnaryOperator<GraphOptions> change) {
    return new GraphQuery(operations, change.apply(options.deepCopy()));
  }

  private GraphOptions limited(int limit) {
    return options.deepCopy().setLimit(limit);
  }

  private static List<Score> scores(List<dev.tendril.thrift.Score> reply) {
    return reply.stream().map(score -> new Score(score.getRecord(), score.getValue())).toList();
  }
}
