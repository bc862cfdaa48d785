package dev.tendril.graph;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.PriorityQueue;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Least cost, by Dijkstra's algorithm. Under a limit on hops the cheapest way to a node may have
 * too few left, so a step is then a node <em>and</em> a number of hops, and a dearer one stays of
 * use if it took fewer.
 */
final class CostSearch {
  private static final int BYTES_PER_STEP = 96;

  private final Graph graph;
  private final List<Direction> directions;
  private final IntPredicate passable;
  private final Weights weights;
  private final int maxHops;
  private final Trails trails;
  private final DoubleArrayList costs = DoubleArrayList.of(0);
  private final IntArrayList hops = IntArrayList.of(0);
  private final Long2IntOpenHashMap stepOfState = new Long2IntOpenHashMap();

  /** For each settled node, its settled step with the fewest hops. */
  private final Int2IntOpenHashMap settled = new Int2IntOpenHashMap();

  private final PriorityQueue<Queued> queue = new PriorityQueue<>();
  private final IntArrayList arrivals = new IntArrayList();
  private Trails.@Nullable Walk walk;

  private record Queued(double cost, int step) implements Comparable<Queued> {
    @Override
    public int compareTo(Queued other) {
      return cost != other.cost
          ? Double.compare(cost, other.cost)
          : Integer.compare(step, other.step);
    }
  }

  CostSearch(
      Graph graph,
      int from,
      List<Direction> directions,
      IntPredicate passable,
      Weights weights,
      int maxHops) {
    this.graph = graph;
    this.directions = directions;
    this.passable = passable;
    this.weights = weights;
    this.maxHops = maxHops;
    trails = new Trails(from, graph.budget);
    stepOfState.put(from, 0);
    queue.add(new Queued(0, 0));
  }

  Paths pathsTo(int to, boolean all) {
    for (int step = settleNext(); step >= 0; step = settleNext()) {
      if (!arrivals.isEmpty() && costs.getDouble(step) > costs.getDouble(arrivals.getInt(0))) {
        break;
      }
      if (trails.nodes.getInt(step) != to) {
        relaxFrom(step, all);
      } else if (arrivals.add(step) && !all) {
        break;
      }
    }
    return arrivals.isEmpty()
        ? Paths.none(graph.budget)
        : new Paths(
            OptionalDouble.of(costs.getDouble(arrivals.getInt(0))), graph.budget, this::nextPath);
  }

  Scores costsToAll() {
    LongArrayList records = new LongArrayList();
    DoubleArrayList least = new DoubleArrayList();
    for (int step = settleNext(); step >= 0; step = settleNext()) {
      if (settled.size() > records.size()) {
        records.add(graph.record(trails.nodes.getInt(step)));
        least.add(costs.getDouble(step));
      }
      relaxFrom(step, false);
    }
    return new Scores(records.toLongArray(), least.toDoubleArray());
  }

  /** The cheapest step that no settled one beats, or -1. */
  private int settleNext() {
    for (Queued next = queue.poll(); next != null; next = queue.poll()) {
      int step = next.step();
      int node = trails.nodes.getInt(step);
      int rival = settled.getOrDefault(node, -1);
      boolean fewerHops = rival < 0 || hops.getInt(step) < hops.getInt(rival);
      if (next.cost() == costs.getDouble(step)
          && (fewerHops || next.cost() == costs.getDouble(rival))) {
        settled.put(node, fewerHops ? step : rival);
        return step;
      }
    }
    return -1;
  }

  private void relaxFrom(int step, boolean all) {
    int node = trails.nodes.getInt(step);
    if (hops.getInt(step) == maxHops || (step != 0 && !passable.test(node))) {
      return;
    }
    long record = graph.record(node);
    for (Direction direction : directions) {
      graph.forEachLink(
          record,
          direction,
          (key, far) -> {
            double weight =
                direction == Direction.OUT
                    ? weightOf(record, key, far)
                    : weightOf(far, key, record);
            relax(step, graph.node(far), costs.getDouble(step) + weight, all);
          });
    }
  }

  private void relax(int from, int node, double cost, boolean all) {
    int taken = maxHops == Integer.MAX_VALUE ? 0 : hops.getInt(from) + 1;
    int rival = settled.getOrDefault(node, -1);
    if (node == trails.nodes.getInt(0) || (!all && rival >= 0 && hops.getInt(rival) <= taken)) {
      return;
    }
    long state = (long) taken << Integer.SIZE | node;
    int step = stepOfState.getOrDefault(state, -1);
    if (step < 0) {
      step = trails.add(node, from);
      stepOfState.put(state, step);
      costs.add(cost);
      hops.add(taken);
    } else if (cost < costs.getDouble(step)) {
      costs.set(step, cost);
      trails.forgetWays(step);
      trails.addWay(step, from);
    } else {
      if (all && cost == costs.getDouble(step)) {
        trails.addWay(step, from);
      }
      return;
    }
    graph.budget.reserve(BYTES_PER_STEP);
    queue.add(new Queued(cost, step));
  }

  private double weightOf(long source, String key, long target) {
    graph.budget.step(1);
    double weight = weights.of(source, key, target);
    if (!(weight >= 0 && Double.isFinite(weight))) {
      String problem = Double.isNaN(weight) ? "no number as its weight" : "the weight " + weight;
      throw new IllegalArgumentException(
          "the link %s -%s-> %s has %s; every weight must be a number, zero or more"
              .formatted(source, key, target, problem));
    }
    return weight;
  }

  private long @Nullable [] nextPath() {
    while (walk == null || !walk.next()) {
      if (arrivals.isEmpty()) {
        return null;
      }
      walk = trails.new Walk(arrivals.removeInt(0));
    }
    long[] path = new long[walk.length()];
    for (int at = 0; at < path.length; at++) {
      path[at] = graph.record(walk.node(path.length - 1 - at));
    }
    return path;
  }
}
