package dev.tendril.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The shapes that break traversals. Cost is counted in a budget's steps and bytes, never timed. */
class HardGraphsTest {
  private static final int MILLION = 1_000_000;

  @Test
  void chainOfAMillionNeedsNoCallStackAndAShortSearchOnItCostsLittle() {
    GraphBuilder builder = new GraphBuilder();
    LongStream.range(1, MILLION).forEach(record -> builder.add("k", record, record - 1));
    try (GraphSnapshot chain = builder.build(0).snapshot()) {
      Analysis analysis = new Analysis(chain, List.of(), new Budget());
      assertThat(analysis.strongComponents().count()).isEqualTo(MILLION);
      assertThat(analysis.weakComponents().count()).isOne();
      assertThat(analysis.topologicalOrder()[0]).isEqualTo(MILLION - 1);
      assertThat(new Traversal(chain).allPaths(MILLION - 1, 0).take(2).get(0).length)
          .isEqualTo(MILLION);
      assertThat(Ancestry.of("k", chain, new Budget()).height(MILLION - 1)).isEqualTo(MILLION - 1);

      Budget small = new Budget();
      assertThat(new Traversal(chain).within(small).maxHops(3).reach(500).size()).isEqualTo(4);
      assertThat(new Traversal(chain).within(small).path(500, 497).cost()).hasValue(3);
      assertThat(List.of(small.steps(), small.usedBytes())).allMatch(used -> used < 1000);

      assertThatThrownBy(
              () ->
                  new Traversal(chain)
                      .within(new Budget(Duration.ZERO, Long.MAX_VALUE))
                      .reach(MILLION - 1))
          .isInstanceOf(Budget.Exceeded.class)
          .hasMessageContaining("time budget");
      assertThatThrownBy(
              () -> new Analysis(chain, List.of(), new Budget(Duration.ofHours(1), 1000)))
          .hasMessageContaining("memory budget");
    }
  }

  @Test
  void ladderHasMorePathsThanCouldBeBuiltYetGivesAFew() {
    try (GraphSnapshot ladder = ladder(1000).snapshot()) {
      assertThat(new Traversal(ladder).allPaths(3000, 0).take(5))
          .hasSize(5)
          .doesNotHaveDuplicates();
      assertThat(
              new Traversal(ladder).weighted((source, key, target) -> 1).allPaths(3000, 0).take(5))
          .hasSize(5);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 512})
  void ladderOfAThousandMergesTakesLinearWorkAtAnyCap(int cap) {
    GraphIndex index = ladder(1000);
    index.addLink("k", -1, -2);
    try (GraphSnapshot ladder = index.snapshot()) {
      Budget budget = new Budget();
      Ancestry ancestry =
          Ancestry.of(new Lineage("k", ladder), ladder, 0, budget).using(new Frontier(cap));
      assertThat(ancestry.isAncestor(-2, 3000)).isFalse();
      assertThat(ancestry.isAncestor(2, 3000)).isTrue();
      assertThat(budget.steps()).as("skips pass the ladder in logarithmic steps").isLessThan(200);
      assertThat(ancestry.find(3000, record -> false)).isEmpty();
      assertThat(ancestry.missing(3000, 1)).hasSize(2999);
      assertThat(ancestry.mergeBases(3000, 2)).containsExactly(2);
      assertThat(budget.steps()).isLessThan(50 * 3000);
      assertThat(budget.usedBytes()).as("only the answer of missing").isEqualTo(2999 * 32);
    }
  }

  @Test
  void graphWiderThanTheBuffersStillGetsItsAnswer() {
    GraphBuilder builder = new GraphBuilder();
    LongStream.range(1, 20_000).forEach(middle -> builder.add("k", 0, middle));
    LongStream.range(1, 20_000).forEach(middle -> builder.add("k", middle, -middle));
    try (GraphSnapshot wide = builder.build(0).snapshot()) {
      Lineage lineage = new Lineage("k", wide);
      assertThat(Ancestry.of(lineage, wide, 0, new Budget()).find(0, record -> record == -777))
          .hasValue(-777);
      Ancestry poor = Ancestry.of(lineage, wide, 0, new Budget(Duration.ofHours(1), 1000));
      assertThatThrownBy(() -> poor.find(0, record -> false)).isInstanceOf(Budget.Exceeded.class);
      assertThat(poor.isAncestor(-5, 5)).as("the buffers are clean after a failure").isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void chainLoadedFromEitherEndTakesLinearWork(boolean oldestFirst) {
    int length = 20_000;
    GraphIndex index = new GraphIndex();
    Lineage lineage;
    try (GraphSnapshot empty = index.snapshot()) {
      lineage = new Lineage("k", empty);
    }
    long[] reads = {0};
    for (int time = 1; time <= length; time++) {
      long[] child = {oldestFirst ? time : length + 1 - time};
      long[] parent = {child[0] - 1};
      try (GraphWriter writer = index.writer()) {
        writer.addLink("k", child[0], parent[0]);
        LinkSource counted =
            (record, direction, page) -> {
              reads[0]++;
              return writer.links(record, direction, page);
            };
        assertThat(Cycles.closedBy(counted, "k", child, parent)).isEmpty();
        lineage.update(counted, time, child, parent);
        writer.commit(time);
      }
    }
    assertThat(reads[0]).isLessThan(40L * length);
    try (GraphSnapshot chain = index.snapshot()) {
      assertThat(Ancestry.of(lineage, chain, length, new Budget()).height(length))
          .isEqualTo(length);
      Budget again = new Budget();
      assertThat(Ancestry.of(lineage, chain, length, again).isAncestor(3, length)).isTrue();
      assertThat(again.steps()).as("what one query worked out is kept").isLessThan(50);
    }
  }

  @Test
  void badWeightNamesItsLink() {
    try (GraphSnapshot ladder = ladder(1).snapshot()) {
      assertThatThrownBy(
              () ->
                  new Traversal(ladder)
                      .weighted((source, key, target) -> target == 2 ? -1 : 1)
                      .path(3, 0))
          .hasMessageContaining("3 -k-> 2 has the weight -1");
      assertThatThrownBy(
              () ->
                  new Traversal(ladder)
                      .direction(Direction.IN)
                      .weighted((source, key, target) -> Double.NaN)
                      .path(1, 3))
          .hasMessageContaining("3 -k-> 1 has no number");
    }
  }

  /** Each merge 3n has the parents 3n-1 and 3n-2, and both of them the merge before. */
  private static GraphIndex ladder(int merges) {
    GraphBuilder builder = new GraphBuilder();
    for (long merge = 3; merge <= 3L * merges; merge += 3) {
      for (long side = merge - 2; side < merge; side++) {
        builder.add("k", merge, side);
        builder.add("k", side, merge - 3);
      }
    }
    return builder.build(0);
  }
}
