package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.cinchapi.concourse.Concourse;
import com.cinchapi.concourse.DuplicateEntryException;
import com.cinchapi.concourse.InvalidArgumentException;
import com.cinchapi.concourse.Link;
import com.cinchapi.concourse.ParseException;
import com.cinchapi.concourse.Tag;
import com.cinchapi.concourse.Timestamp;
import com.cinchapi.concourse.lang.Criteria;
import com.cinchapi.concourse.thrift.Operator;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Values, writes and JSON through the stock driver. */
class DriverWriteIT extends DriverFixture {
  @Test
  void everyTypeKeepsItsJavaClass() {
    List<Object> values =
        List.of(true, 1, 2L, 3.5f, 4.5, "é", Link.to(-7), Timestamp.fromMicros(9));
    values.forEach(value -> assertThat(db.add("k", value, 1)).isTrue());
    assertThat(new ArrayList<Object>(db.select("k", 1))).isEqualTo(values);
  }

  @Test
  void equalValuesAreOneAndKeepTheFirstType() {
    add(1, "k", 1, "a");
    for (Object same : List.of(1L, 1.0, 1f, Tag.create("a"))) {
      assertThat(db.add("k", same, 1)).isFalse();
      assertThat(db.verify("k", same, 1)).isTrue();
    }
    assertThat(db.add("k", "A", 1)).isTrue();
    assertThat(new ArrayList<Object>(db.select("k", 1))).isEqualTo(List.of(1, "a", "A"));
  }

  @ParameterizedTest
  @CsvSource({"'a b', x", "'', x", "é, x", "$id$, x", "k, ''", "k, '  '"})
  void unwritableKeysAndValuesAreRefused(String key, String value) {
    assertThatThrownBy(() -> db.add(key, value, 1)).isInstanceOf(InvalidArgumentException.class);
    assertThatThrownBy(() -> db.remove(key, value, 1)).isInstanceOf(InvalidArgumentException.class);
    assertThatThrownBy(() -> db.set(key, value, 1)).isInstanceOf(InvalidArgumentException.class);
    assertThat(db.select("a b", 1)).isEmpty();
  }

  @Test
  void writesAnswerForEachRecord() {
    long made = db.add("k", "x");
    assertText(db.add("k", "x", List.of(made, 2L))).isEqualTo("{" + made + "=false, 2=true}");
    assertText(db.remove("k", "x", List.of(2L, 3L))).isEqualTo("{2=true, 3=false}");
    db.set("k", "y", List.of(made, 3L));
    add(3, "j", 1);
    db.clear(List.of("k", "no such key"), List.of(3L));
    assertText(db.select(List.of(made, 3L)).values()).isEqualTo("[{k=[y]}, {j=[1]}]");
  }

  @Test
  void reconcileAndVerifyOrSetTouchOnlyTheDifferences() {
    add(1, "k", "a", "b");
    db.reconcile("k", 1, List.of("b", "c"));
    db.verifyOrSet("k", "b", 1);
    assertText(db.select("k", 1)).isEqualTo("[b]");
    assertThat(
            db.review(1).values().stream()
                .flatMap(List::stream)
                .filter(line -> line.contains(" b ")))
        .hasSize(1);
  }

  @Test
  void verifyAndSwapNeedsTheExpectedValueAndRoomForTheNewOne() {
    add(1, "k", "a", "b");
    assertThat(db.verifyAndSwap("k", "x", 1, "c")).isFalse();
    assertThat(db.verifyAndSwap("k", "a", 1, "b")).isFalse();
    assertThat(db.verifyAndSwap("k", "a", 1, "a")).isTrue();
    assertThat(db.verifyAndSwap("k", "a", 1, "c")).isTrue();
    assertText(db.select("k", 1)).isEqualTo("[b, c]");
  }

  @Test
  void findOrAddAndFindOrInsertWriteOnlyWhereNothingMatches() {
    long ann = db.findOrAdd("name", "Ann");
    assertThat(db.findOrAdd("name", "ann")).isEqualTo(ann);
    assertThat(db.findOrInsert("name = $name", "{name: 'Ann', age: 1}")).isEqualTo(ann);
    long bob =
        db.findOrInsert(
            Criteria.where().key("name").operator(Operator.EQUALS).value("Bob"), "{name: Bob}");
    assertText(db.select(bob)).isEqualTo("{name=[Bob]}");
    assertThatThrownBy(() -> db.findOrInsert("name = $who", "{name: Cy}"))
        .isInstanceOf(ParseException.class);
    add(5, "name", "Ann");
    assertThatThrownBy(() -> db.findOrAdd("name", "Ann"))
        .isInstanceOf(DuplicateEntryException.class);
  }

  @Test
  void insertTakesIdsArraysAndLinksByCondition() {
    add(7, "team", "x");
    List<Long> ids =
        List.copyOf(
            db.insert(
                "[{team: x, '$id$': 7, n: null}, {team: x, mates: '@team = x@', tags: [b, a]}, {team: x, '$id$': 3}]"));
    assertThat(ids).hasSize(3).startsWith(7L).endsWith(3L);
    assertText(db.select(ids.get(1))).isEqualTo("{mates=[@3, @7], tags=[b, a], team=[x]}");
    assertText(db.insert("{other: 1, team: x, '$id$': 1}", List.of(7L, 8L)))
        .isEqualTo("{7=false, 8=true}");
    assertText(db.select(7)).isEqualTo("{team=[x]}");
  }

  @Test
  void badJsonWritesNothing() {
    for (String json :
        List.of(
            "[{a: 1}, {b: {c: 1}}]",
            "{a: [[1]]}",
            "{a: []}",
            "{a: 1",
            "3",
            "{a: 1} x",
            "{a: '@b = (@'}")) {
      assertThatThrownBy(() -> db.insert(json)).as(json).isInstanceOf(ParseException.class);
    }
    for (String json : List.of("[{a: 1}, {b: ''}]", "{'a b': 1}")) {
      assertThatThrownBy(() -> db.insert(json))
          .as(json)
          .isInstanceOf(InvalidArgumentException.class);
    }
    assertThat(db.inventory()).isEmpty();
  }

  @Test
  void jsonifyHasConcoursesShape() {
    add(1, "a", 3.14, Link.to(5), Timestamp.fromMicros(9));
    add(1, "B", Tag.create("x"));
    assertThat(db.jsonify(1))
        .isEqualTo("{\"a\":[\"3.14D\",\"@5\",\"|9|\"],\"B\":\"x\",\"$id$\":1}");
    assertThat(db.jsonify(List.of(2L, 3L), false)).isEqualTo("[{},{}]");
    assertThat(db.jsonify(List.of())).isEqualTo("[]");
  }

  @Test
  void dataMovesByJsonifyAndInsertWithItsIds() {
    add(
        1,
        "k",
        "1.50",
        "007",
        "true",
        "@5",
        "1D",
        "'q'",
        "@a = b@",
        "|9|",
        "line\n\"two\"",
        1,
        1L << 40,
        0.1f,
        1e300,
        false,
        Link.to(-2));
    db.insert(Map.of("m", 1.5, "n", Link.to(1)), -2);
    try (Concourse target =
        Concourse.connect(
            ServerProcess.HOST,
            server.port(),
            "admin",
            ServerProcess.PASSWORD,
            environment + "-copy!")) {
      assertThat(target.getServerEnvironment()).isEqualTo(environment + "copy");
      target.insert(db.jsonify(db.inventory()));
      for (long record : db.inventory()) {
        for (String key : db.describe(record)) {
          assertThat(new ArrayList<Object>(target.select(key, record)))
              .isEqualTo(new ArrayList<Object>(db.select(key, record)));
        }
      }
      assertThat(target.inventory()).containsExactly(-2L, 1L);
    }
  }

  @Test
  void serverDescribesItself() {
    assertThat(db.ping()).isTrue();
    assertThat(db.getServerVersion()).startsWith("0.12");
    assertThatThrownBy(() -> db.invokePlugin("p", "m"))
        .hasMessageContaining("plugins are not supported");
  }
}
