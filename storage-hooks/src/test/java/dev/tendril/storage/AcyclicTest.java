package dev.tendril.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tendril.graph.Budget;
import dev.tendril.storage.DatabaseException.Reason;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AcyclicTest extends DatabaseFixture {
  @Test
  void declaringOnCyclicDataIsRefusedWithTheCycle() {
    records.write(List.of(Write.link(1, "k", 2), Write.link(2, "k", 1)));
    assertThatThrownBy(() -> records.declareAcyclic("k")).hasMessageContaining("1 -> 2 -> 1");
    reopen();
    assertThat(records.acyclicKeys()).isEmpty();
  }

  @Test
  void constraintLastsUntilItIsDroppedAndCoversEveryKindOfWrite() {
    records.declareAcyclic("k");
    records.write(List.of(Write.link(3, "k", 2), Write.link(2, "k", 1), Write.link(1, "other", 3)));
    reopen();
    assertThatThrownBy(() -> records.link(1, "k", 3)).hasMessageContaining("1 -> 3 -> 2 -> 1");
    assertThatThrownBy(() -> records.setInSteps(1, "k", Value.link(1)))
        .hasMessageContaining("1 -> 1");
    assertThat(height(3)).isEqualTo(2);
    records.write(List.of(Write.link(1, "k", 3), Write.unlink(2, "k", 1)));
    assertThat(List.of(height(1), height(3))).containsExactly(2, 1);
    assertThat(records.dropAcyclic("k")).isTrue();
    reopen();
    assertThat(records.link(2, "k", 1).changed()).isTrue();
  }

  @Test
  void twoTransactionsCannotCloseACycleTogether() {
    records.declareAcyclic("k");
    Transaction first = records.begin();
    Transaction second = records.begin();
    first.link(1, "k", 2);
    second.link(2, "k", 1);
    first.commit();
    assertThatThrownBy(second::commit).hasMessageContaining("is a cycle");
    assertThat(records.follows(2)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 60_000})
  void loadThatWouldCloseACycleWritesNothing(int length) {
    records.declareAcyclic("k");
    records.link(0, "k", length);
    try (Loader loader = records.loader()) {
      LongStream.rangeClosed(1, length).forEach(id -> loader.link(id, "k", id - 1, Map.of()));
      assertThatThrownBy(loader::finish).hasMessageContaining("is a cycle of");
      assertThatThrownBy(loader::finish).hasMessageContaining("has failed");
    }
    assertThat(records.statistics().links()).isOne();
  }

  @Test
  void algorithmsSeeThePastAndATransactionsWritesAndConflictOnWhatTheyVisit() {
    records.declareAcyclic("k");
    long then = records.write(List.of(Write.link(3, "k", 2), Write.link(2, "k", 1))).time();
    records.unlink(2, "k", 1);
    assertThat(records.readAt(then, AcyclicTest::answers)).containsExactly(true, 2.0, 1);
    assertThat(records.read(AcyclicTest::answers)).containsExactly(false, -1.0, 1);

    Transaction transaction = records.begin();
    transaction.write(List.of(Write.link(3, "k", 1), Write.link(8, "k", 9)));
    assertThat(transaction.read(AcyclicTest::answers)).containsExactly(true, 1.0, 2);
    records.link(2, "k", 7);
    assertFails(Reason.CONFLICT, transaction::commit);
  }

  private static List<Object> answers(View view) {
    GraphView graph = view.graph(new Budget());
    return List.of(
        graph.ancestry("k").isAncestor(1, 3),
        graph.traversal().path(3, 1).cost().orElse(-1),
        graph.analysis(List.of()).weakComponents().count());
  }

  private int height(long record) {
    return records.read(view -> view.graph(new Budget()).ancestry("k").height(record));
  }
}
