package dev.tendril.server.service;

import static com.google.common.base.Preconditions.checkArgument;
import static dev.tendril.server.service.Wire.required;

import com.google.common.collect.Lists;
import com.google.common.primitives.Longs;
import dev.tendril.graph.Direction;
import dev.tendril.graph.Scores;
import dev.tendril.server.access.Permission;
import dev.tendril.storage.Environment;
import dev.tendril.thrift.Components;
import dev.tendril.thrift.Degrees;
import dev.tendril.thrift.GraphOptions;
import dev.tendril.thrift.LinkName;
import dev.tendril.thrift.Paths;
import dev.tendril.thrift.Score;
import dev.tendril.thrift.Subgraph;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The part of {@link NativeService} that runs graph algorithms. */
abstract class GraphCalls extends DerivedCalls {
  private static final double DAMPING = 0.85;
  private static final int MAX_ITERATIONS = 1000;
  private static final int ALL = Integer.MAX_VALUE;

  GraphCalls(NativeSession session) {
    super(session);
  }

  @Override
  public Paths paths(long source, long target, @Nullable GraphOptions options) {
    return onGraph(
        options,
        request -> {
          int limit = request.limit(1);
          var best =
              limit > 1
                  ? request.traversal().allPaths(source, target)
                  : request.traversal().path(source, target);
          Paths reply = new Paths(best.take(limit).stream().map(request::reply).toList());
          best.cost().ifPresent(reply::setCost);
          return reply;
        });
  }

  @Override
  public List<Score> reach(long record, @Nullable GraphOptions options) {
    return onGraph(
        options,
        request -> request.reply(request.traversal().reach(record).lowest(request.limit(ALL))));
  }

  @Override
  public Subgraph subgraph(long record, @Nullable GraphOptions options) {
    return onGraph(
        options,
        request -> {
          var found = request.traversal().subgraph(record);
          request.count(found.records().size() + found.links().size());
          return new Subgraph(
              found.records(),
              Lists.transform(
                  found.links(), link -> new LinkName(link.source(), link.key(), link.target())));
        });
  }

  @Override
  public Components components(boolean strong, @Nullable GraphOptions options) {
    return onGraph(
        options,
        request -> {
          var all =
              strong ? request.analysis().strongComponents() : request.analysis().weakComponents();
          return new Components(
              IntStream.range(0, all.count()).mapToObj(all::size).toList(),
              IntStream.range(0, all.count())
                  .limit(request.limit(ALL))
                  .mapToObj(all::records)
                  .map(request::reply)
                  .toList());
        });
  }

  @Override
  public List<Score> rank(@Nullable GraphOptions given) {
    return onGraph(
        given,
        request -> {
          GraphOptions options = request.options;
          double damping = options.isSetDamping() ? options.getDamping() : DAMPING;
          int iterations = options.isSetIterations() ? options.getIterations() : MAX_ITERATIONS;
          return request.reply(
              request.analysis().pageRank(damping, iterations).highest(request.limit(ALL)));
        });
  }

  @Override
  public Degrees degrees(@Nullable GraphOptions options) {
    return onGraph(
        options,
        request -> {
          Scores degrees = request.analysis().degrees(request.directions());
          Map<Integer, Integer> histogram = new TreeMap<>();
          IntStream.range(0, degrees.size())
              .forEach(i -> histogram.merge((int) degrees.value(i), 1, Integer::sum));
          return new Degrees(histogram, request.reply(degrees.highest(request.limit(ALL))));
        });
  }

  @Override
  public List<Long> topologicalOrder(@Nullable GraphOptions options) {
    return onGraph(
        options,
        request -> {
          checkArgument(request.directions().size() == 1, "an order follows links one way");
          List<Long> order = request.reply(request.analysis().topologicalOrder());
          return request.directions().contains(Direction.IN) ? Lists.reverse(order) : order;
        });
  }

  @Override
  public List<Long> cycle(@Nullable GraphOptions options) {
    return onGraph(
        options, request -> request.analysis().cycle().map(request::reply).orElse(List.of()));
  }

  @Override
  public boolean setAcyclic(@Nullable String key, boolean acyclic) {
    Environment environment =
        session.outsideATransaction(Permission.WRITE, "a constraint cannot change");
    return acyclic
        ? environment.declareAcyclic(required(key, "key"))
        : environment.dropAcyclic(required(key, "key"));
  }

  @Override
  public List<String> acyclicKeys() {
    return session.environment(Permission.READ).acyclicKeys();
  }

  @Override
  public boolean isAncestor(long candidate, long head, @Nullable GraphOptions options) {
    return onGraph(options, request -> request.ancestry().isAncestor(candidate, head));
  }

  @Override
  public List<Long> findAncestor(long head, @Nullable GraphOptions options) {
    return onGraph(
        options,
        request -> request.ancestry().find(head, request.matcher()).stream().boxed().toList());
  }

  @Override
  public List<Long> mergeBases(long one, long other, @Nullable GraphOptions options) {
    return onGraph(options, request -> request.reply(request.ancestry().mergeBases(one, other)));
  }

  @Override
  public List<Long> missing(long head, @Nullable List<Long> have, @Nullable GraphOptions options) {
    return onGraph(
        options,
        request ->
            request.reply(
                request.ancestry().missing(head, Longs.toArray(have == null ? List.of() : have))));
  }

  @Override
  public int height(long record, @Nullable GraphOptions options) {
    return onGraph(options, request -> request.ancestry().height(record));
  }

  private <T> T onGraph(@Nullable GraphOptions given, Function<GraphRequest, T> call) {
    GraphOptions options = Objects.requireNonNullElseGet(given, GraphOptions::new);
    return session.read(
        options.isSetTime(),
        options.getTime(),
        query -> call.apply(new GraphRequest(options, query, session.gate.now())));
  }
}
