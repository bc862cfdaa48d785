package dev.tendril.server.service;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.primitives.Longs;
import dev.tendril.graph.Analysis;
import dev.tendril.graph.Ancestry;
import dev.tendril.graph.Budget;
import dev.tendril.graph.Direction;
import dev.tendril.graph.Scores;
import dev.tendril.graph.Traversal;
import dev.tendril.query.ConditionText;
import dev.tendril.query.Query;
import dev.tendril.storage.GraphView;
import dev.tendril.storage.Keys;
import dev.tendril.text.Times;
import dev.tendril.thrift.GraphOptions;
import dev.tendril.thrift.Score;
import java.time.Duration;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;

/** One graph call's options, applied to the view that it reads. */
final class GraphRequest {
  final GraphOptions options;

  private final Query query;
  private final GraphView graph;
  private final List<String> keys;
  private final long now;

  GraphRequest(GraphOptions options, Query query, long now) {
    this.options = options;
    this.query = query;
    this.now = now;
    keys = options.isSetKeys() ? options.getKeys().stream().map(Keys::check).toList() : List.of();
    Duration time =
        options.isSetTimeoutMillis()
            ? Duration.ofMillis(options.getTimeoutMillis())
            : Budget.DEFAULT_TIME;
    long bytes = options.isSetMemoryBytes() ? options.getMemoryBytes() : Long.MAX_VALUE;
    graph = query.view().graph(new Budget(time, Math.min(bytes, Budget.defaultBytes())));
  }

  Traversal traversal() {
    Traversal traversal = graph.traversal().under(keys);
    traversal =
        directions().size() == 1
            ? traversal.direction(directions().get(0))
            : traversal.bothDirections();
    if (options.isSetMaxHops()) {
      traversal.maxHops(options.getMaxHops());
    }
    if (options.isSetCondition()) {
      traversal.through(matcher());
    }
    return options.isSetWeight()
        ? traversal.weighted(graph.weights(options.getWeight()))
        : traversal;
  }

  Analysis analysis() {
    return graph.analysis(keys);
  }

  Ancestry ancestry() {
    checkArgument(keys.size() == 1, "ancestry needs exactly one key");
    return graph.ancestry(keys.get(0));
  }

  LongPredicate matcher() {
    var parameters = options.isSetParameters() ? Wire.decodeAll(options.getParameters()) : null;
    return query.matcher(
        ConditionText.parse(
            Wire.required(options.getCondition(), "condition"), Times.local(now), parameters));
  }

  List<Direction> directions() {
    return switch (options.isSetDirection()
        ? options.getDirection()
        : dev.tendril.thrift.Direction.OUT) {
      case OUT -> List.of(Direction.OUT);
      case IN -> List.of(Direction.IN);
      case BOTH -> List.of(Direction.OUT, Direction.IN);
    };
  }

  int limit(int otherwise) {
    checkArgument(options.getLimit() >= 0, "a limit cannot be negative");
    return options.isSetLimit() ? options.getLimit() : otherwise;
  }

  /** Counts entries towards the limit on a reply's size. */
  void count(int entries) {
    query.count(entries);
  }

  List<Long> reply(long[] records) {
    count(records.length);
    return Longs.asList(records);
  }

  List<Score> reply(Scores scores) {
    count(scores.size());
    return IntStream.range(0, scores.size())
        .mapToObj(i -> new Score(scores.record(i), scores.value(i)))
        .toList();
  }
}
