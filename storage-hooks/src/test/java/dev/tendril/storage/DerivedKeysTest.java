package dev.tendril.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tendril.stabilizer.Stabilizer;
import dev.tendril.storage.DatabaseException.Reason;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DerivedKeysTest extends DatabaseFixture {
  private static final String TOTAL = "coalesce(cost, 0) + sum(out(part), total * link.qty)";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 + 2 * 3 - 4                          | 3
          -(2 - 5) * -2                          | -6
          8 / 2 / 2                              | 2.0
          0.1 + 0.2                              | 0.3
          1e2 + .5                               | 100.5
          1 / 0                                  |
          n                                      | 7
          n + absent                             |
          text * 2                               |
          coalesce(absent, text, nan, n, 1)      | 7
          2024x                                  | 5
          9223372036854775807 + 1                | 9.223372036854776E18
          9223372036854775807 + 1 - 2            | 9223372036854775806
          1e308 * 10                             |
          count(out(k))                          | 3
          COUNT(OUT(k), n)                       | 2
          sum(out(k), n * coalesce(link.w, 1))   | 11.5
          avg(out(k), n)                         | 3.25
          min(out(k), n)                         | 1.5
          max(out(k), n)                         | 5
          max(out(k), link.w)                    | 2
          count(in(k)) + sum(in(k), n)           | 0
          avg(in(k), n)                          |
          min(in(k), n)                          |
          """)
  void formulaGivesTheSameAnswerNowAndInThePast(String formula, String expected) {
    long then =
        records
            .write(
                List.of(
                    Write.add(1, "n", Value.of(9)),
                    Write.add(1, "n", Value.of(7)),
                    Write.add(1, "2024x", Value.of(5)),
                    Write.add(1, "text", Value.of("3")),
                    Write.add(1, "nan", Value.of(Double.NaN)),
                    Write.link(1, "k", 2, Map.of("w", Value.of(2))),
                    Write.link(1, "k", 3),
                    Write.link(1, "k", 4),
                    Write.add(2, "n", Value.of(5)),
                    Write.add(3, "n", Value.of(1.5))))
            .time();
    records.define("d", formula);
    String text = "[" + (expected == null ? "" : expected) + "]";
    assertThat(records.get(1, "d")).hasToString(text);
    records.delete(1);
    assertThat(records.<List<Value>>readAt(then, view -> view.get(1, "d"))).hasToString(text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a +                            | at its end: expected a number
          a b                            | at character 3: expected +
          (a                             | expected )
          sum(out(k))                    | expected a comma
          sum(k, a)                      | at character 5: expected out(KEY)
          mean(out(k), a)                | the functions are
          link.w                         | inside an aggregate
          sum(out(k), count(out(k)))     | cannot hold another
          d + 1                          | circular: d uses d
          sum(out(k), e)                 | circular: d uses e uses d
          sum(out(k), d) + sum(in(k), d) | across in(k) and out(k)
          count(out(e))                  | follows links under 'e'
          sum(out(loop), d)              | 1 -> 1 is a cycle
          """)
  void wrongFormulaIsRefusedAndChangesNothing(String formula, String cause) {
    records.link(1, "loop", 1);
    records.define("e", "d");
    assertThatThrownBy(() -> records.define("d", formula)).hasMessageContaining(cause);
    reopen();
    assertThat(records.definitions()).containsOnlyKeys("e");
    assertThat(records.acyclicKeys()).isEmpty();
  }

  @Test
  void formulasHaveLimits() {
    assertThatThrownBy(() -> records.define("d", "(".repeat(99))).hasMessageContaining("64 deep");
    assertThatThrownBy(() -> records.define("d", "1+".repeat(2049))).hasMessageContaining("4096");
    records.define("d", "1+".repeat(2047) + "1");
    assertThat(records.get(1, "d")).hasToString("[2048]");
  }

  @Test
  void derivedKeyAndWhatItRestsOnAreProtected() {
    records.set(1, "cost", Value.of(1));
    records.define("total", TOTAL);
    records.define("twice", "2 * total");
    assertThatThrownBy(() -> records.define("cost", "1")).hasMessageContaining("holds data");
    assertThatThrownBy(() -> records.undefine("total")).hasMessageContaining("'twice' uses");
    assertThatThrownBy(() -> records.dropAcyclic("part")).hasMessageContaining("'total' uses");
    assertThatThrownBy(() -> records.link(1, "part", 1)).hasMessageContaining("cycle");
    assertThatThrownBy(() -> records.clear(1, "total")).hasMessageContaining("derived key");
    assertThatThrownBy(() -> records.setInSteps(1, "total", Value.of(1)))
        .hasMessageContaining("derived key");
    try (Loader loader = records.loader()) {
      LongStream.range(0, 60_000).forEach(id -> loader.add(id, "total", Value.of(1)));
      assertThatThrownBy(loader::finish).hasMessageContaining("derived key");
    }
    Transaction transaction = records.begin();
    assertThatThrownBy(() -> transaction.set(1, "total", Value.of(1)))
        .hasMessageContaining("derived key");
    transaction.set(1, "later", Value.of(1));
    records.define("later", "1");
    assertFails(Reason.CONFLICT, transaction::commit);

    assertThat(records.define("twice", "3 * total")).isTrue();
    assertThat(records.get(1, "twice")).hasToString("[3]");
    assertThat(records.undefine("twice")).isTrue();
    reopen();
    assertThat(records.set(1, "twice", Value.of(1)).changed()).isTrue();
  }

  @Test
  void hugeAndNonFiniteInputsLeaveNoTrace() {
    records.define("s", "sum(out(k), n)");
    List<Value> values =
        List.of(
            Value.of(Long.MAX_VALUE),
            Value.of(1),
            Value.of(1e300),
            Value.of(Double.POSITIVE_INFINITY));
    for (int i = 0; i < values.size(); i++) {
      records.write(List.of(Write.link(9, "k", i), Write.set(i, "n", values.get(i))));
    }
    assertThat(records.get(9, "s")).hasToString("[1.0E300]");
    records.delete(2);
    assertThat(records.get(9, "s")).hasToString("[9.223372036854776E18]");
    records.delete(0);
    assertThat(records.get(9, "s")).hasToString("[1]");
    records.delete(1);
    records.delete(3);
    assertThat(records.get(9, "s")).hasToString("[0]");
    assertThat(stabilizer().size()).isZero();
  }

  @Test
  void onlyAffectedNodesRunAndAHubIsNeverRefolded() {
    records.define("least", "min(out(k), n)");
    records.define("twice", "2 * least");
    List<Write> hub = new ArrayList<>();
    for (int id = 1; id <= 5000; id++) {
      hub.addAll(List.of(Write.link(0, "k", id), Write.set(id, "n", Value.of(id))));
    }
    records.write(hub);
    records.set(77, "n", Value.of(78));
    // The field, its link's term and the fold.
    assertThat(stabilizer().lastRecomputed()).isEqualTo(3);
    records.unlink(0, "k", 1);
    // The fold and the two keys.
    assertThat(stabilizer().lastRecomputed()).isEqualTo(3);
    assertThat(storeReadsOf(() -> assertThat(records.get(0, "twice")).hasToString("[4]"))).isZero();
  }

  @Test
  void longChainWorksLoadedInBulkInATransactionAndInThePast() {
    records.define("depth", "1 + sum(out(k), depth)");
    try (Loader loader = records.loader()) {
      LongStream.range(0, 60_000).forEach(id -> loader.link(id, "k", id + 1, Map.of()));
      loader.finish();
    }
    long then = database.now();
    try (Transaction transaction = records.begin()) {
      transaction.link(60_000, "k", -1);
      assertThat(transaction.get(0, "depth")).hasToString("[60002]");
      transaction.link(-1, "k", 59_999);
      assertThatThrownBy(() -> transaction.get(0, "depth")).hasMessageContaining("cycle");
    }
    records.unlink(9, "k", 10);
    assertThat(records.get(0, "depth")).hasToString("[10]");
    assertThat(records.<List<Value>>readAt(then, view -> view.get(0, "depth")))
        .hasToString("[60001]");
  }

  @Test
  void peekDoesNotHideALaterLinkToWhatATransactionWrote() {
    records.define("s", "sum(out(k), n)");
    try (Transaction transaction = records.begin()) {
      transaction.set(1, "n", Value.of(5));
      assertThat(transaction.<List<Value>>peek(view -> view.get(0, "s"))).hasToString("[0]");
      records.link(0, "k", 1);
      assertThat(transaction.get(0, "s")).hasToString("[5]");
    }
  }

  @Test
  void transactionConflictsOnlyIfADerivedValueThatItReadMoves() {
    records.define("most", "max(out(k), n)");
    records.write(
        List.of(Write.link(0, "k", 1), Write.link(0, "k", 2), Write.set(1, "n", Value.of(5))));
    Transaction transaction = records.begin();
    transaction.set(9, "copy", transaction.get(0, "most").get(0));
    records.set(2, "n", Value.of(4));
    assertThat(transaction.get(0, "most")).hasToString("[5]");
    records.set(2, "n", Value.of(6));
    assertFails(Reason.CONFLICT, transaction::commit).hasMessageContaining("'most' of record 0");
  }

  @Test
  void concurrentWritersNeverPassADerivedLimitAndReadersSeeWholeCommits() {
    records.define("members", "count(in(of))");
    records.define("zero", "members - sum(in(of), 1)");
    Stream<Runnable> joiners =
        LongStream.rangeClosed(1, 8).mapToObj(thread -> () -> joinEachGroupIfThereIsRoom(thread));
    CompletableFuture.allOf(
            joiners
                .map(work -> CompletableFuture.runAsync(work, task -> new Thread(task).start()))
                .toArray(CompletableFuture[]::new))
        .join();
    assertThat(LongStream.range(100, 200)).allMatch(group -> records.trace(group).count() == 3);
  }

  private void joinEachGroupIfThereIsRoom(long member) {
    for (long each = 100; each < 200; each++) {
      long group = each;
      records.transact(
          tx ->
              tx.get(group, "members").get(0).asLong() < 3
                  && tx.link(member, "of", group).changed());
      records.read(
          view ->
              assertThat(List.of(view.get(group, "members"), view.get(group, "zero")))
                  .hasToString("[[" + view.trace(group).count() + "], [0]]"));
    }
  }

  private Stabilizer stabilizer() {
    return records.state().derived.stabilizer();
  }
}
