package dev.tendril.stabilizer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StabilizerTest {
  private final AtomicLong clock = new AtomicLong();
  private final Stabilizer graph = new Stabilizer(clock::get);
  private int additions;

  /** Refuses 13, after it has already counted it. */
  private final class Sum implements Accumulator<Integer, Integer> {
    private int total;

    @Override
    public void add(Integer value) {
      additions++;
      total += value;
      if (value == 13) {
        throw new ArithmeticException("unlucky");
      }
    }

    @Override
    public void remove(Integer value) {
      total -= value;
    }

    @Override
    public Integer result() {
      return total;
    }
  }

  @Test
  void diamondRunsEachNodeOnceAndReportsItsOutput() {
    Leaf<Integer> leaf = graph.leaf(1);
    Node<Integer> far = graph.map(graph.map(leaf, x -> x + 1), x -> x * 2);
    List<String> seen = new ArrayList<>();
    Node<Integer> top =
        graph.map2(
            leaf,
            far,
            (a, b) -> {
              seen.add(a + "," + b);
              clock.addAndGet(70);
              return a + b;
            });
    top.output("top");
    graph.map(graph.leaf(0), x -> x);
    graph.stabilize();
    leaf.set(5);

    assertThat(graph.stabilize()).containsExactly(top);
    assertThat(seen).containsExactly("1,4", "5,12");
    assertThat(top.previous()).contains(5);
    assertThat(top.value()).isEqualTo(17);
    assertThat(top.label()).isEqualTo("top");
    assertThat(graph.lastRecomputed()).isEqualTo(4);
    assertThat(graph.lastNanos()).isEqualTo(70);
    assertThat(graph.stabilize()).isEmpty();
    assertThat(graph.lastRecomputed()).isZero();
  }

  @Test
  void eachCutoffStopsWhatItShould() {
    List<Integer> one = List.of(1);
    List<List<Integer>> values = List.of(one, one, new ArrayList<>(one), List.of(2));
    assertThat(changesUnder(Cutoff.identity(), values)).containsExactly(1, 0, 1, 1);
    assertThat(changesUnder(Cutoff.equality(), values)).containsExactly(1, 0, 0, 1);
    assertThat(changesUnder(Cutoff.alwaysPropagate(), values)).containsExactly(1, 1, 1, 1);
    assertThat(changesUnder(Cutoff.neverPropagate(), values)).containsExactly(1, 0, 0, 0);
  }

  @Test
  void incrementalFoldTouchesOnlyWhatChangedAndStartsOverAfterAThrow() {
    Fold<Integer, Integer> sum = graph.incrementalFold(Sum::new);
    List<Leaf<Integer>> leaves = IntStream.range(0, 100).mapToObj(i -> graph.leaf(1)).toList();
    List<Input<Integer>> inputs = leaves.stream().map(sum::add).toList();
    graph.stabilize();
    additions = 0;
    leaves.get(3).set(5);
    inputs.get(4).remove();
    graph.stabilize();
    assertThat(sum.value()).isEqualTo(103);
    assertThat(additions).isOne();

    leaves.get(5).set(13);
    inputs.get(6).remove();
    Node<Integer> bystander = graph.map(leaves.get(5), x -> -x);
    graph.stabilize();
    assertThat(sum.error()).containsInstanceOf(ArithmeticException.class);
    assertThat(graph.lastError()).isEqualTo(sum.error());
    assertThat(sum.value()).isEqualTo(103);
    assertThat(bystander.value()).isEqualTo(-13);

    leaves.get(5).set(2);
    graph.stabilize();
    assertThat(sum.error()).isEmpty();
    assertThat(sum.value()).isEqualTo(103 - 1 + 1);
    graph.checkInvariants();
  }

  @Test
  void nodeAboveOneThatNeverRanRecoversWithIt() {
    Leaf<Integer> divisor = graph.leaf(0);
    Node<Integer> above = graph.map(graph.map(divisor, x -> 6 / x), x -> x + 1);
    graph.stabilize();
    assertThatThrownBy(above::value).hasRootCauseInstanceOf(ArithmeticException.class);
    divisor.set(3);
    graph.stabilize();
    assertThat(above.value()).isEqualTo(3);
  }

  @Test
  void functionCanAskWhichInputsChangedButNotChangeThem() {
    Leaf<Integer> first = graph.leaf(1);
    Leaf<Integer> second = graph.leaf(2);
    List<Node<List<Node<?>>>> self = new ArrayList<>();
    self.add(graph.compute(List.of(first, second), () -> self.get(0).changedInputs()));
    Node<Leaf<Integer>> meddler = graph.map(first, graph::leaf);
    graph.stabilize();
    first.set(1);
    second.set(3);
    graph.stabilize();
    assertThat(self.get(0).value()).containsExactly(second);
    assertThat(meddler.error()).containsInstanceOf(IllegalStateException.class);
  }

  @Test
  void alwaysDirtyNodeRunsEveryTime() {
    Node<Long> time = graph.compute(List.of(), clock::incrementAndGet).alwaysDirty();
    graph.stabilize();
    graph.stabilize();
    assertThat(time.value()).isEqualTo(2);
    graph.remove(time);
    graph.stabilize();
    assertThat(clock).hasValue(2);
  }

  @Test
  void freedSlotIsReusedAndItsOldNodeRefused() {
    Leaf<Integer> old = graph.leaf(1);
    Node<Integer> user = graph.map(old, x -> x);
    assertThatThrownBy(() -> graph.remove(old)).hasMessageContaining("still an input");
    graph.remove(user);
    graph.remove(old);
    assertThat(graph.leaf(2).slot).isEqualTo(old.slot);
    assertThatThrownBy(() -> old.set(3)).hasMessageContaining("was removed");
    assertThatThrownBy(() -> new Stabilizer().remove(graph.leaf(1)))
        .hasMessageContaining("another stabilizer");
  }

  @Test
  void longChainJoinedFromItsTopInOneBatchWorks() {
    List<Fold<Integer, Integer>> chain = new ArrayList<>();
    IntStream.range(0, 200_000).forEach(i -> chain.add(graph.fold(1, Integer::sum)));
    graph.batch(
        () -> IntStream.range(1, chain.size()).forEach(i -> chain.get(i - 1).add(chain.get(i))));
    graph.stabilize();
    assertThat(chain.get(0).value()).isEqualTo(chain.size());
    assertThatThrownBy(() -> graph.batch(() -> chain.get(9).add(chain.get(2))))
        .hasMessageContaining("cycle");
    graph.stabilize();
    graph.checkInvariants();
  }

  @Test
  void eachInvariantCanFail() {
    Leaf<Integer> leaf = graph.leaf(1);
    Node<Long> impure = graph.map(leaf, x -> clock.get());
    assertThatThrownBy(graph::checkInvariants).hasMessageStartingWith("I-3");
    graph.stabilize();
    clock.set(9);
    assertThatThrownBy(graph::checkInvariants).hasMessageStartingWith("I-5");
    leaf.flags |= Node.DIRTY;
    assertThatThrownBy(graph::checkInvariants).hasMessageStartingWith("I-2");
    leaf.flags = 0;
    impure.height = 0;
    assertThatThrownBy(graph::checkInvariants).hasMessageStartingWith("I-1");
  }

  private <T> List<Integer> changesUnder(Cutoff<T> cutoff, List<T> values) {
    Leaf<T> leaf = graph.leaf(values.get(0));
    leaf.cutoff(cutoff).output("leaf");
    List<Integer> changes = new ArrayList<>();
    for (T value : values) {
      leaf.set(value);
      changes.add(graph.stabilize().size());
    }
    return changes;
  }
}
