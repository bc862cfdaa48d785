package dev.tendril.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.storage.Database;
import dev.tendril.storage.Environment;
import dev.tendril.storage.Value;
import dev.tendril.storage.Write;
import dev.tendril.text.Times;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** 20,000 people, each with a friend, and one of them with a boss. Cost is counted, not timed. */
class PlannerTest {
  private static final int PEOPLE = 20_000;

  private static Database database;
  private static Environment records;

  @BeforeAll
  static void load(@TempDir Path directory) {
    database = Database.open(directory);
    records = database.environment("default");
    List<Write> writes = new ArrayList<>(List.of(Write.link(5, "boss", 6)));
    for (int id = 0; id < PEOPLE; id++) {
      writes.add(Write.add(id, "name", Value.of("p" + id)));
      writes.add(Write.add(id, "age", Value.of(id % 90)));
      writes.add(Write.link(id, "friend", (id + 1) % PEOPLE));
    }
    records.write(writes);
  }

  @AfterAll
  static void close() {
    database.close();
  }

  @Test
  void selectiveConditionReadsOnlyItsMatches() {
    assertThat(run("name = P77", 77).valuesRead()).isOne();
  }

  @Test
  void broadPartOfAnAndIsNotScannedWhereverItStands() {
    assertThat(run("age >= 0 and name = p77", 77).valuesRead()).isLessThan(PEOPLE / 50);
    assertThat(run("(age >= 0 or age < 0) and name = p77", 77).valuesRead())
        .isLessThan(PEOPLE / 50);
  }

  @Test
  void selectiveEndIsWalkedBack() {
    Work work = run("friend.friend.name = p77", 75);
    assertThat(work.steps().toString()).contains("walk back");
    assertThat(work.linksFollowed()).isEqualTo(2);
  }

  @Test
  void rareLinkIsWalkedForward() {
    Work work = run("boss.age >= 0", 5);
    assertThat(work.steps().toString()).contains("walk forward from 1 ");
    assertThat(work.valuesRead()).isLessThan(PEOPLE / 5);
  }

  @Test
  void deepNestingDoesNotMultiplyTheTries() {
    Work work = run("age >= 0 and (name = x or (".repeat(30) + "name = p77" + "))".repeat(30), 77);
    assertThat(work.valuesRead())
        .as("two scans for each of 61 clauses")
        .isLessThan(2L * 61 * PEOPLE);
  }

  @Test
  void wholeNumberNamesTheSameIdWhateverItsType() {
    run("friend.$id$ = 77.0", 76);
  }

  @Test
  void linksToUsesTheIndexAlone() {
    long first = records.statistics().storeReads();
    long second = records.statistics().storeReads();
    run("friend.friend LINKS_TO 77", 75);
    assertThat(records.statistics().storeReads() - second).isEqualTo(second - first);
  }

  @Test
  void consolidateKeepsLinkProperties() {
    Environment parts = database.environment("parts");
    parts.link(9, "part", 2, Map.of("qty", Value.of(4)));
    parts.link(2, "maker", 7, Map.of("since", Value.of(1999)));
    assertThat(Rewrites.consolidate(parts, List.of(1L, 2L))).isTrue();
    assertThat(parts.<Object>read(view -> view.properties(9, "part", 1)))
        .isEqualTo(Optional.of(Map.of("qty", Value.of(4))));
    assertThat(parts.<Object>read(view -> view.properties(1, "maker", 7)))
        .isEqualTo(Optional.of(Map.of("since", Value.of(1999))));
  }

  private static Work run(String condition, long onlyMatch) {
    return records.read(
        view -> {
          Query query = new Query(view);
          assertThat(query.find(ConditionText.parse(condition, Times.local(0), null)))
              .containsExactly(onlyMatch);
          return query.work();
        });
  }
}
