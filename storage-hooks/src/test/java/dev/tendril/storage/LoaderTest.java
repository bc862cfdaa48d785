package dev.tendril.storage;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.storage.DatabaseException.Reason;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoaderTest extends DatabaseFixture {
  private static final int RECORDS = 1500;

  /** Small and large loads, whole and in parts, beside the same facts written one by one. */
  @ParameterizedTest
  @CsvSource({"3000, 1000000000", "3000, 20000", "90000, 1000000000", "200000, 12000000"})
  void endsInTheStateThatOrdinaryWritesReach(int facts, long loadBytes) {
    reopen(new Database.Options().withLoadBytes(loadBytes));
    Environment expected = database.environment("expected");
    List<Write> before =
        List.of(Write.link(0, "a", 1, Map.of("old", Value.of(1))), Write.add(0, "b", Value.of(7L)));
    records.write(before);
    expected.write(before);

    Random random = new Random(facts);
    List<Write> writes = new ArrayList<>();
    Set<String> links = new HashSet<>();
    long linkRows = 0;
    LoadCounts counts;
    try (Loader loader = records.loader()) {
      for (int i = 0; i < facts; i++) {
        long record = random.nextInt(RECORDS) - 5;
        String key = List.of("a", "b", "é").get(random.nextInt(3));
        Value value =
            random.nextInt(5) > 0
                ? Value.link(random.nextInt(60) - 5)
                : Value.of(random.nextInt(9));
        Map<String, Value> properties =
            value.isLink() && random.nextInt(9) == 0 ? Map.of("n", Value.of(i)) : Map.of();
        if (properties.isEmpty()) {
          loader.add(record, key, value);
          writes.add(Write.add(record, key, value));
        } else {
          loader.link(record, key, value.asLong(), properties);
          writes.add(Write.link(record, key, value.asLong(), properties));
        }
        linkRows += value.isLink() ? 1 : 0;
        links.add(value.isLink() ? record + key + value : "");
      }
      counts = loader.finish();
    }
    expected.write(writes);

    assertThat(counts.links()).isEqualTo(links.size() - 1);
    assertThat(counts.repeats()).isEqualTo(linkRows - counts.links());
    assertThat(dump(records)).isEqualTo(dump(expected));
    records.state().index.checkInvariants();
    assertThat(database.engine.stagedBytes).hasValue(0);
    reopen();
    assertThat(dump(records)).isEqualTo(dump(database.environment("expected")));
  }

  @Test
  void bulkCommitIsOneMomentThatOlderReadersDoNotSee() {
    records.set(1, "n", Value.of(1));
    reopen();
    long before = database.now();
    Transaction open = records.begin();
    open.trace(-1);
    records.read(
        view -> {
          assertThat(loadHub().links()).isEqualTo(60_000);
          records.set(1, "n", Value.of(2));
          records.state().forgetSeenCommits();
          assertThat(view.trace(-1)).isEmpty();
          assertThat(view.get(1)).isEqualTo(Map.of("n", List.of(Value.of(1))));
          return view;
        });
    assertFails(Reason.CONFLICT, open::commit);
    assertThat(records.trace(-1).count()).isEqualTo(60_000);
    assertThat(records.statistics().commits()).as("the load went past the log").isLessThan(3);
    assertThat(records.<Object>readAt(before, view -> view.trace(-1))).isEqualTo(Map.of());
    assertThat(loadHub().existingLinks()).isEqualTo(60_000);
    assertThat(records.<List<Event>>read(view -> view.history(5))).hasSize(1);
  }

  @Test
  void startFinishesCommittedSegmentsAndDropsDrafts() throws IOException {
    long time = records.link(9, "k", 9).time();
    for (long source = 1; source <= 2; source++) {
      Fact link = new Fact(source, "k", Value.link(3), Map.of(), time, 0);
      RowFormat rows = new RowFormat(0);
      Segments segments = new Segments(database.engine.store, source);
      try (Segments.Run byRecord = segments.newRun(Family.RECORDS, "links");
          Segments.Run byTarget = segments.newRun(Family.LINKS, "links")) {
        byRecord.put(rows.recordRow(source, "k", link.value()), RowFormat.recordPayload(link));
        byTarget.put(rows.reverseRow(link), RowFormat.reversePayload(link));
        byRecord.finish();
        byTarget.finish();
      }
      if (source == 1) {
        segments.seal();
      }
    }
    reopen();
    assertThat(records.trace(3)).isEqualTo(Map.of("k", Set.of(1L)));
    assertThat(List.of(records.get(1).size(), records.get(2).size())).containsExactly(1, 0);
    assertThat(directory.resolve("loading")).isEmptyDirectory();
  }

  @Test
  void pagesOfRecordsCoverThePresentAndThePast() {
    records.write(LongStream.range(0, 20).mapToObj(id -> Write.link(id, "k", 0)).toList());
    records.write(LongStream.range(0, 20).filter(id -> id % 3 > 0).mapToObj(Write::clear).toList());
    assertThat(records.<long[]>read(view -> view.recordsFrom(2, 5))).containsExactly(2, 3, 4, 5, 6);
    assertThat(records.<long[]>read(view -> view.recordsFrom(18, 5))).containsExactly(18, 19);
  }

  private LoadCounts loadHub() {
    try (Loader loader = records.loader()) {
      LongStream.range(0, 60_000).forEach(source -> loader.link(source, "k", -1, Map.of()));
      return loader.finish();
    }
  }

  private static List<Object> dump(Environment environment) {
    return environment.read(
        view -> {
          List<Object> all = new ArrayList<>(view.keys());
          for (long record = -5; record < RECORDS; record++) {
            all.add(view.trace(record));
            all.add(
                view.contents(record).stream()
                    .map(each -> each.key() + ModelState.typed(each.value()) + each.properties())
                    .collect(Collectors.toSet()));
          }
          Set<String> scanned = new HashSet<>();
          view.scan("b", ValueRange.ALL, (record, value) -> scanned.add(record + " " + value));
          all.add(scanned);
          return all;
        });
  }
}
