package dev.tendril.graph;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Fewest hops, searching from both ends a whole level at a time, always on the cheaper side.
 *
 * <p>A node joins a side only if it is an end or passes the filter, so one where the sides meet has
 * passed it too. And since both sides hold whole levels, all meetings of a round are equally short.
 */
final class HopSearch {
  private static final int REFUSED = -2;
  private static final int UNSEEN = -1;

  /** Nodes measured at a time, so that their cache misses overlap. */
  private static final int MEASURED_AT_ONCE = 32;

  /** No more than this is guessed of a node, so that one hub does not damn its whole level. */
  private static final int MOST_GUESSED = 12;

  private static final int SIEVE_WORDS = 256;

  /** A level's neighbors may be mostly repeats, so room is made ahead for no more than these. */
  private static final int MOST_FORESEEN = 1 << 16;

  private final Graph graph;
  private final IntPredicate passable;
  private final boolean all;
  private final Neighbors neighbors;
  private final Side forward;
  private final Side backward;

  /** Pairs of a forward and a backward step at the same node. */
  private final IntArrayList meetings = new IntArrayList();

  /** The neighbors of the level at hand, and where those of each of its steps end. */
  private final IntArrayList found = new IntArrayList();

  private final IntArrayList foundEnds = new IntArrayList();

  private int nextMeeting;
  private Trails.@Nullable Walk head;
  private Trails.@Nullable Walk tail;

  private final class Side {
    final List<Direction> directions;
    final Trails trails;
    final Int2IntOpenHashMap stepOfNode = new Int2IntOpenHashMap(256, 0.5f);

    /** A bit for the low part of each node, which turns most strangers away without a probe. */
    final long[] sieve = new long[SIEVE_WORDS];

    int levelStart;

    /** The level's cost, as far as it has been measured. */
    long cost;

    int measuredTo;

    Side(int end, List<Direction> directions) {
      this.directions = directions;
      trails = new Trails(end, graph.budget);
      stepOfNode.defaultReturnValue(UNSEEN);
      stepOfNode.put(end, 0);
      sift(end);
    }

    /** About what expanding the level costs, and exactly that once all is measured. */
    long likelyCost() {
      long each =
          measuredTo == levelStart ? 1 : Math.min(MOST_GUESSED, cost / (measuredTo - levelStart));
      return cost + each * (trails.size() - measuredTo);
    }

    void sift(int node) {
      sieve[(node >>> 6) & (SIEVE_WORDS - 1)] |= 1L << node;
    }

    boolean has(int node) {
      return (sieve[(node >>> 6) & (SIEVE_WORDS - 1)] & 1L << node) != 0
          && stepOfNode.get(node) >= 0;
    }

    void measureMore() {
      int end = Math.min(trails.size(), measuredTo + MEASURED_AT_ONCE);
      cost += graph.cost(trails.nodes.elements(), measuredTo, end, directions);
      measuredTo = end;
    }
  }

  HopSearch(
      Graph graph,
      int from,
      int to,
      List<Direction> directions,
      IntPredicate passable,
      boolean all) {
    this.graph = graph;
    this.passable = passable;
    this.all = all;
    neighbors = new Neighbors(graph.budget);
    forward = new Side(from, directions);
    backward = new Side(to, directions.stream().map(Direction::opposite).toList());
  }

  Paths run(int maxHops) {
    for (int hops = 1; hops <= maxHops; ) {
      Side side = cheaperSide();
      if (side.levelStart == side.trails.size()) {
        break;
      }
      boolean isWhole = expandLevel(side, side == forward ? backward : forward);
      if (!meetings.isEmpty()) {
        return new Paths(OptionalDouble.of(hops), graph.budget, this::nextPath);
      }
      hops += isWhole ? 1 : 0;
    }
    return Paths.none(graph.budget);
  }

  /** By a sample of its level. The rest is measured as it is expanded, which mostly ends early. */
  private Side cheaperSide() {
    while (true) {
      Side side = forward.likelyCost() <= backward.likelyCost() ? forward : backward;
      if (side.measuredTo > side.levelStart || side.measuredTo == side.trails.size()) {
        return side;
      }
      side.measureMore();
    }
  }

  /**
   * Looks for meetings first, and files the rest only if there is none. The last level is the
   * largest by far, so most nodes are never filed. Gives up, and answers false, on finding that a
   * hub makes this the dearer side after all.
   */
  private boolean expandLevel(Side side, Side other) {
    int levelEnd = side.trails.size();
    found.clear();
    foundEnds.clear();
    for (int start = side.levelStart;
        start < levelEnd && (all || meetings.isEmpty());
        start += MEASURED_AT_ONCE) {
      int end = Math.min(levelEnd, start + MEASURED_AT_ONCE);
      if (side.measuredTo < end) {
        side.measureMore();
        if (meetings.isEmpty() && side.likelyCost() > 2 * other.likelyCost()) {
          return false;
        }
      }
      graph.expand(side.trails.nodes.elements(), start, end, side.directions, neighbors);
      int at = 0;
      for (int step = start; step < end; step++) {
        for (; at < neighbors.ends[step - start] && (all || meetings.isEmpty()); at++) {
          if (other.has(neighbors.nodes[at])) {
            visit(neighbors.nodes[at], step, levelEnd, side, other);
          }
        }
        foundEnds.add(found.size() + at);
      }
      graph.budget.reserve((long) Integer.BYTES * neighbors.size);
      found.addElements(found.size(), neighbors.nodes, 0, neighbors.size);
    }
    if (meetings.isEmpty()) {
      fileLevel(side, other, levelEnd);
    }
    return true;
  }

  private void fileLevel(Side side, Side other, int levelEnd) {
    side.stepOfNode.ensureCapacity(levelEnd + Math.min(found.size(), MOST_FORESEEN));
    int at = 0;
    for (int step = side.levelStart; step < levelEnd; step++) {
      for (int end = foundEnds.getInt(step - side.levelStart); at < end; at++) {
        visit(found.getInt(at), step, levelEnd, side, other);
      }
    }
    side.levelStart = levelEnd;
    side.measuredTo = levelEnd;
    side.cost = 0;
  }

  private void visit(int node, int from, int levelEnd, Side side, Side other) {
    int step = side.stepOfNode.putIfAbsent(node, side.trails.size());
    if (step != UNSEEN) {
      if (all && step >= levelEnd) {
        side.trails.addWay(step, from);
      }
      return;
    }
    int opposite = other.stepOfNode.get(node);
    if (opposite == REFUSED || (opposite == UNSEEN && !passable.test(node))) {
      graph.budget.reserve(4L * Integer.BYTES);
      side.stepOfNode.put(node, REFUSED);
      return;
    }
    step = side.trails.add(node, from);
    side.sift(node);
    if (opposite != UNSEEN) {
      meetings.add(side == forward ? step : opposite);
      meetings.add(side == forward ? opposite : step);
    }
  }

  /** Every way to a meeting with every way on from it, and then the next meeting. */
  private long @Nullable [] nextPath() {
    while (head == null || tail == null || !tail.next()) {
      if (head == null || !head.next()) {
        if (nextMeeting == meetings.size()) {
          return null;
        }
        head = forward.trails.new Walk(meetings.getInt(nextMeeting));
        head.next();
        nextMeeting += 2;
      }
      tail = backward.trails.new Walk(meetings.getInt(nextMeeting - 1));
    }
    long[] path = new long[head.length() + tail.length() - 1];
    for (int at = 0; at < path.length; at++) {
      int back = head.length() - 1 - at;
      path[at] = graph.record(back >= 0 ? head.node(back) : tail.node(-back));
    }
    return path;
  }
}
