package dev.tendril.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jgrapht.GraphPath;
import org.jgrapht.alg.connectivity.ConnectivityInspector;
import org.jgrapht.alg.connectivity.KosarajuStrongConnectivityInspector;
import org.jgrapht.alg.cycle.CycleDetector;
import org.jgrapht.alg.scoring.PageRank;
import org.jgrapht.alg.shortestpath.AllDirectedPaths;
import org.jgrapht.alg.shortestpath.DijkstraShortestPath;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.DirectedWeightedPseudograph;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded random graphs, through the index's own view and through the general one. */
class AgainstJGraphTTest {
  private static final List<String> KEYS = List.of("a", "b", "c");
  private static final Weights WEIGHTS =
      (source, key, target) -> Math.floorMod(source * 31 + target * 7 + key.hashCode(), 4);

  private final GraphIndex index = new GraphIndex();
  private final ModelGraph model = new ModelGraph();
  private Random random;

  static IntStream seeds() {
    return IntStream.range(0, 40);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void allBestPathsAreThoseOfAnExhaustiveSearch(int seed) {
    fill(seed, 8, 10 + seed % 8);
    try (GraphSnapshot snapshot = index.snapshot()) {
      for (int i = 0; i < 40; i++) {
        long from = random.nextInt(8);
        long to = (from + 1 + random.nextInt(7)) % 8;
        long barred = random.nextInt(12);
        int maxHops = random.nextBoolean() ? Integer.MAX_VALUE : random.nextInt(5);
        Case each = anyCase(snapshot, 8);
        each.traversal().maxHops(maxHops).through(record -> record != barred);
        List<GraphPath<Long, DefaultWeightedEdge>> allowed =
            new AllDirectedPaths<>(each.oracle())
                .getAllPaths(from, to, true, Math.min(maxHops, 7)).stream()
                    // JGraphT lets a loop at the start pass as simple.
                    .filter(path -> Set.copyOf(path.getVertexList()).size() == path.getLength() + 1)
                    .filter(
                        path -> !path.getVertexList().subList(1, path.getLength()).contains(barred))
                    .toList();
        var least = allowed.stream().mapToDouble(GraphPath::getWeight).min();
        Set<List<Long>> best =
            allowed.stream()
                .filter(path -> path.getWeight() == least.getAsDouble())
                .map(GraphPath::getVertexList)
                .collect(Collectors.toSet());

        Paths all = each.traversal().allPaths(from, to);
        assertThat(all.cost()).isEqualTo(least);
        assertThat(lists(all.take(10_000))).containsExactlyInAnyOrderElementsOf(best);
        Paths one = each.traversal().path(from, to);
        assertThat(one.cost()).isEqualTo(least);
        assertThat(lists(one.take(2))).hasSize(Math.min(1, best.size())).isSubsetOf(best);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void distancesOnLargerGraphsWithHubsAgree(int seed) {
    fill(seed, 300, 300 + 60 * seed);
    try (GraphSnapshot snapshot = index.snapshot()) {
      // Later changes must not show.
      IntStream.range(0, 300).forEach(record -> index.removeLink("a", record, 0));
      for (int i = 0; i < 6; i++) {
        Case each = anyCase(snapshot, 300);
        long start = random.nextInt(300);
        var expected = new DijkstraShortestPath<>(each.oracle()).getPaths(start);
        Map<Long, Double> distances = new HashMap<>();
        each.oracle()
            .vertexSet()
            .forEach(record -> distances.put(record, expected.getWeight(record)));
        distances.values().removeIf(distance -> distance.isInfinite());
        assertThat(map(each.traversal().reach(start))).isEqualTo(distances);
        long end = random.nextInt(300);
        assertThat(each.traversal().path(start, end).cost().orElse(-1))
            .isEqualTo(distances.getOrDefault(end, -1.0));

        Set<Subgraph.Link> among = new HashSet<>();
        model.forEach((key, source, target) -> among.add(new Subgraph.Link(source, key, target)));
        among.removeIf(
            link ->
                !each.keys().contains(link.key())
                    || !distances.containsKey(link.source())
                    || !distances.containsKey(link.target()));
        assertThat(Set.copyOf(each.traversal().subgraph(start).links())).isEqualTo(among);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void wholeGraphAnswersAgree(int seed) {
    fill(seed, 200, 20 + 12 * seed);
    List<String> keys = KEYS.subList(0, 1 + seed % 3);
    var oracle = oracle(0, keys, List.of(Direction.OUT), false);
    try (GraphSnapshot snapshot = index.snapshot()) {
      Analysis analysis = new Analysis(snapshot, keys.size() == 3 ? List.of() : keys, new Budget());
      assertThat(sets(analysis.weakComponents()))
          .isSortedAccordingTo(Comparator.comparing(set -> -set.size()))
          .containsExactlyInAnyOrderElementsOf(new ConnectivityInspector<>(oracle).connectedSets());
      assertThat(sets(analysis.strongComponents()))
          .containsExactlyInAnyOrderElementsOf(
              new KosarajuStrongConnectivityInspector<>(oracle).stronglyConnectedSets());
      Map<Long, Double> ranks = new PageRank<>(oracle, 0.85, 1000, 1e-13).getScores();
      assertThat(map(analysis.pageRank(0.85, 1000)))
          .hasSameSizeAs(ranks)
          .allSatisfy((id, rank) -> assertThat(rank).isCloseTo(ranks.get(id), within(1e-9)));
      assertThat(map(analysis.degrees(List.of(Direction.IN))))
          .allSatisfy((id, degree) -> assertThat(degree).isEqualTo(oracle.inDegreeOf(id)));

      assertThat(analysis.cycle().isPresent())
          .isEqualTo(new CycleDetector<>(oracle).detectCycles());
      if (analysis.cycle().isPresent()) {
        long[] cycle = analysis.cycle().get();
        assertThat(cycle).endsWith(cycle[0]);
        assertThat(IntStream.range(1, cycle.length))
            .isNotEmpty()
            .allMatch(at -> oracle.containsEdge(cycle[at - 1], cycle[at]));
      } else {
        List<Long> order = Arrays.stream(analysis.topologicalOrder()).boxed().toList();
        assertThat(order).containsExactlyInAnyOrderElementsOf(oracle.vertexSet());
        assertThat(oracle.edgeSet())
            .allMatch(
                edge ->
                    order.indexOf(oracle.getEdgeSource(edge))
                        < order.indexOf(oracle.getEdgeTarget(edge)));
      }
    }
  }

  private record Case(
      Traversal traversal,
      List<String> keys,
      DirectedWeightedPseudograph<Long, DefaultWeightedEdge> oracle) {}

  private Case anyCase(GraphSnapshot snapshot, int records) {
    List<String> keys = KEYS.subList(0, 1 + random.nextInt(3));
    List<Direction> directions =
        List.of(List.of(Direction.OUT), List.of(Direction.IN), List.of(Direction.values()))
            .get(random.nextInt(3));
    boolean weighted = random.nextBoolean();
    Traversal traversal =
        new Traversal(random.nextBoolean() ? snapshot : snapshot::links)
            .under(keys.size() == 3 ? List.of() : keys);
    traversal =
        directions.size() == 2
            ? traversal.bothDirections()
            : traversal.direction(directions.get(0));
    return new Case(
        weighted ? traversal.weighted(WEIGHTS) : traversal,
        keys,
        oracle(records, keys, directions, weighted));
  }

  private DirectedWeightedPseudograph<Long, DefaultWeightedEdge> oracle(
      int records, List<String> keys, List<Direction> directions, boolean weighted) {
    var oracle =
        new DirectedWeightedPseudograph<Long, DefaultWeightedEdge>(DefaultWeightedEdge.class);
    IntStream.range(0, records).forEach(record -> oracle.addVertex((long) record));
    model.forEach(
        (key, source, target) -> {
          for (Direction direction : keys.contains(key) ? directions : List.<Direction>of()) {
            oracle.addVertex(source);
            oracle.addVertex(target);
            var edge =
                direction == Direction.OUT
                    ? oracle.addEdge(source, target)
                    : oracle.addEdge(target, source);
            oracle.setEdgeWeight(edge, weighted ? WEIGHTS.of(source, key, target) : 1);
          }
        });
    return oracle;
  }

  private void fill(int seed, int records, int links) {
    random = new Random(seed);
    for (int i = 0; i < links; i++) {
      String key = KEYS.get(random.nextInt(3));
      long source = random.nextInt(records);
      long target = random.nextInt(5) == 0 ? 0 : random.nextInt(records);
      index.addLink(key, source, target);
      model.add(key, source, target);
    }
  }

  private static List<List<Long>> lists(List<long[]> paths) {
    return paths.stream().map(path -> Arrays.stream(path).boxed().toList()).toList();
  }

  private static List<Set<Long>> sets(Components components) {
    return IntStream.range(0, components.count())
        .mapToObj(i -> Arrays.stream(components.records(i)).boxed().collect(Collectors.toSet()))
        .toList();
  }

  private static Map<Long, Double> map(Scores scores) {
    return IntStream.range(0, scores.size())
        .boxed()
        .collect(Collectors.toMap(scores::record, scores::value));
  }
}
