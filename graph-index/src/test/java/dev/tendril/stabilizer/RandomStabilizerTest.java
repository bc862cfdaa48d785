package dev.tendril.stabilizer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.jgrapht.graph.DefaultEdge;
import org.jgrapht.graph.DirectedAcyclicGraph;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sums over a changing graph, beside JGraphT's acyclic graph and a plain evaluation. */
class RandomStabilizerTest {
  private static final int SIZE = 25;

  private final Stabilizer graph = new Stabilizer();
  private final DirectedAcyclicGraph<Integer, DefaultEdge> model =
      new DirectedAcyclicGraph<>(DefaultEdge.class);
  private final List<Leaf<Long>> leaves = new ArrayList<>();
  private final List<Fold<Long, Long>> sums = new ArrayList<>();
  private final Map<DefaultEdge, Input<Long>> inputs = new HashMap<>();
  private final long[] own = new long[SIZE];

  private static final class Sum implements Accumulator<Long, Long> {
    private long total;

    @Override
    public void add(Long value) {
      total += value;
    }

    @Override
    public void remove(Long value) {
      total -= value;
    }

    @Override
    public Long result() {
      return total;
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void valuesAndChangedOutputsAgree(int seed) {
    Random random = new Random(seed);
    for (int i = 0; i < SIZE; i++) {
      model.addVertex(i);
      leaves.add(graph.leaf(0L));
      sums.add(i % 2 == 0 ? graph.fold(0L, Long::sum) : graph.incrementalFold(Sum::new));
      sums.get(i).add(leaves.get(i));
      sums.get(i).cutoff(Cutoff.equality()).output(i);
    }
    graph.stabilize();
    long[] expected = new long[SIZE];
    for (int round = 0; round < 400; round++) {
      for (int step = random.nextInt(5); step >= 0; step--) {
        change(random);
        graph.checkStructure();
      }
      List<Object> moved = new ArrayList<>();
      for (int node : model) {
        long before = expected[node];
        expected[node] = own[node];
        for (DefaultEdge edge : model.incomingEdgesOf(node)) {
          expected[node] += expected[model.getEdgeSource(edge)];
        }
        if (expected[node] != before) {
          moved.add(node);
        }
      }
      assertThat(graph.stabilize().stream().map(Node::label))
          .containsExactlyInAnyOrderElementsOf(moved);
      assertThat(sums.stream().mapToLong(Node::value).toArray()).isEqualTo(expected);
      graph.checkInvariants();
    }
  }

  private void change(Random random) {
    int from = random.nextInt(SIZE);
    int to = random.nextInt(SIZE);
    List<DefaultEdge> edges = List.copyOf(model.incomingEdgesOf(to));
    int kind = random.nextInt(3);
    if (kind == 0) {
      own[to] = random.nextInt(3);
      leaves.get(to).set(own[to]);
    } else if (kind == 1 && !edges.isEmpty()) {
      model.removeEdge(edges.get(0));
      inputs.remove(edges.get(0)).remove();
    } else if (from == to || model.getDescendants(to).contains(from)) {
      assertThatThrownBy(() -> sums.get(to).add(sums.get(from))).hasMessageContaining("cycle");
    } else if (!model.containsEdge(from, to)) {
      inputs.put(model.addEdge(from, to), sums.get(to).add(sums.get(from)));
    }
  }
}
