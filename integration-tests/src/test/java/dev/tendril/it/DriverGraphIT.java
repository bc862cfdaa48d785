package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.cinchapi.concourse.InvalidArgumentException;
import com.cinchapi.concourse.Link;
import com.cinchapi.concourse.ParseException;
import com.cinchapi.concourse.Timestamp;
import com.cinchapi.concourse.lang.sort.Order;
import com.cinchapi.concourse.thrift.Diff;
import com.cinchapi.concourse.thrift.Operator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Links, trace, navigation, consolidate and time travel through the stock driver. */
class DriverGraphIT extends DriverFixture {
  @Test
  void traceGivesIncomingLinksByKeyNowAndThen() {
    link(3, "foo", 1, 2);
    link(4, "bar", 2);
    Timestamp then = db.time();
    assertThat(db.unlink("bar", 2, 4)).isTrue();
    assertText(db.trace(2)).isEqualTo("{foo=[3]}");
    assertText(db.trace(2, then)).isEqualTo("{bar=[4], foo=[3]}");
    assertText(db.trace(List.of(1L, 2L, 9L, 1L), then))
        .isEqualTo("{1={foo=[3]}, 2={bar=[4], foo=[3]}}");
    assertThat(db.trace(List.of(9L))).isEmpty();
    assertThat(db.inventory()).containsExactly(3L, 4L);
    db.clear(2);
    assertThat(db.trace(2)).isNotEmpty();
  }

  @Test
  void selfLinksAreNeverStored() {
    add(1, "k", "x");
    Link self = Link.to(1);
    assertThat(db.add("k", self, 1)).isFalse();
    assertThat(db.remove("k", self, 1)).isFalse();
    assertThatThrownBy(() -> db.set("k", self, List.of(2L, 1L)))
        .isInstanceOf(InvalidArgumentException.class);
    assertThat(db.ping(2)).isFalse();
    assertThat(db.verifyAndSwap("k", "x", 1, self)).isFalse();
    assertThat(db.insert("{\"j\":1,\"k\":\"@1\"}", 1)).isFalse();
    db.reconcile("k", 1, List.of(self, "y"));
    assertText(db.select(1)).isEqualTo("{k=[y]}");
    db.verifyOrSet("k", self, 1);
    assertThat(db.ping(1)).isFalse();
  }

  @Test
  void linksToMatchesLinksAndNeverNumbers() {
    link(1, "k", 5);
    add(2, "k", 5);
    for (Object operand : List.of(5, 5L, 5.0, Link.to(5))) {
      assertThat(db.find("k", Operator.LINKS_TO, operand)).containsExactly(1L);
    }
    assertThat(db.find("k = @5")).containsExactly(1L);
    assertThat(db.find("k = 5")).containsExactly(2L);
  }

  @Test
  void navigationKeysWorkInEveryRead() {
    link(1, "friends", 3, 2);
    link(4, "friends", 2);
    add(1, "friends", "not a link");
    add(2, "name", "bar");
    add(3, "name", "foo");
    add(2, "age", 30);
    add(3, "age", 30, 40);
    assertText(db.select("friends.name", List.of(1L, 2L))).isEqualTo("{1=[foo, bar], 2=[]}");
    assertText(db.get("friends.name", List.of(1L, 2L))).isEqualTo("{1=bar}");
    assertThat(db.<Object>select("friends.$id$", 1)).containsExactly(3L, 2L);
    assertThat(db.find("friends.name != bar")).containsExactly(1L);
    assertText(db.browse("friends.name")).isEqualTo("{bar=[1, 4], foo=[1]}");
    assertThat(db.calculate().sum("friends.age")).isEqualTo(100);
    assertThat(db.find("friends.age > 0", Order.by("friends.name").descending().build()))
        .containsExactly(1L, 4L);
    assertThatThrownBy(() -> db.add("friends.name", "x", 1))
        .isInstanceOf(InvalidArgumentException.class);
    Timestamp then = db.time();
    db.clear(3);
    assertText(db.select("friends.name", 1, then)).isEqualTo("[foo, bar]");
  }

  @Test
  @SuppressWarnings("deprecation")
  void navigateFilesValuesUnderTheRecordWhereItEnds() {
    link(1, "friends", 2, 3);
    add(2, "name", "bar");
    add(1, "age", 5);
    assertText(db.navigate("friends.name", 1)).isEqualTo("{2=[bar]}");
    assertText(db.navigate(List.of("friends.name", "age"), "age = 5"))
        .isEqualTo("{2={name=[bar]}, 1={age=[5]}}");
  }

  @Test
  void consolidateMovesValuesAndIncomingLinksInOneCommit() {
    add(1, "k", "a");
    add(2, "k", "a", "b");
    add(3, "j", "c");
    link(9, "to", 2);
    assertThat(db.consolidate(1, 2, 3, 2)).isTrue();
    assertText(db.select(List.of(1L, 2L, 3L, 9L)))
        .isEqualTo("{1={j=[c], k=[a, b]}, 2={}, 3={}, 9={to=[@1]}}");
    assertThat(db.inventory()).contains(2L, 3L);
    assertThat(db.review(1)).hasSize(2).containsKey(List.copyOf(db.review(9).keySet()).get(1));
  }

  @ParameterizedTest
  @CsvSource({"1,2,0,0", "2,1,0,0", "2,3,0,0", "3,2,0,0", "9,1,9,2", "9,2,9,3"})
  void consolidateRefusesAndChangesNothing(long source, long target, long source2, long target2) {
    add(2, "k", "b");
    link(source, "to", target);
    link(source2, "to", target2);
    Object before = db.select(List.of(1L, 2L, 3L, 9L)).toString();
    assertThat(db.consolidate(1, 2, 3)).isFalse();
    assertThat(db.consolidate(2, 2)).isFalse();
    assertThat(db.select(List.of(1L, 2L, 3L, 9L)).toString()).isEqualTo(before);
  }

  @Test
  void timeAppliesToTheDataAndNotToTheCondition() {
    add(1, "n", 1);
    Timestamp then = db.time();
    db.set("n", 2, 1);
    assertText(db.select("n", "n = 2", then)).isEqualTo("{1=[1]}");
    assertThat(db.select("n", "n = 1", then)).isEmpty();
    assertThat(db.find("n", Operator.EQUALS, 1, then)).containsExactly(1L);
    assertThat(db.find("n = 1 at " + then.getMicros())).containsExactly(1L);
    assertThat(db.<Object>get("n", 1, Timestamp.fromMicros(Long.MAX_VALUE - 1))).isEqualTo(2);
    assertThat(db.<Object>get("n", 1, Timestamp.fromString("now"))).isEqualTo(2);
    assertThat(db.<Object>get("n", 1, Timestamp.fromString("last christmas"))).isNull();
    assertThat(db.time("3 seconds ago").getMicros()).isLessThan(db.time().getMicros() - 2_999_999);
    assertThatThrownBy(() -> db.time("whenever")).isInstanceOf(ParseException.class);
  }

  @Test
  void reviewAndChronologizeCoverStartButNotEnd() {
    add(1, "name", "a", "b");
    db.set("name", "b", 1);
    link(1, "boss", 5);
    List<Timestamp> stamps = List.copyOf(db.review(1).keySet());
    assertThat(stamps).as("set gives each removal and the add a stamp").hasSize(6);
    assertThat(db.review("boss", 1).values())
        .containsExactly(List.of("ADD boss AS @5 (LINK) IN 1 AT " + stamps.get(5).getMicros()));
    assertThat(db.review(1, stamps.get(2), stamps.get(3)).values())
        .containsExactly(List.of("REMOVE name AS a (STRING) IN 1 AT " + stamps.get(2).getMicros()));
    assertText(db.chronologize("name", 1).values()).isEqualTo("[[a], [a, b], [b], [b]]");
    assertText(db.chronologize("name", 1, stamps.get(1), stamps.get(4)).values())
        .isEqualTo("[[a, b], [b]]");
  }

  @Test
  void diffIsNetAndRevertKeepsHistory() {
    add(1, "k", "kept", "gone");
    add(1, "old", "x");
    Timestamp start = db.time();
    db.remove("k", "gone", 1);
    add(1, "k", "new");
    db.clear("old", 1);
    assertThat(db.<Object>diff("k", 1, start))
        .isEqualTo(Map.of(Diff.ADDED, Set.of("new"), Diff.REMOVED, Set.of("gone")));
    assertText(db.diff(1, start).get("old")).isEqualTo("{REMOVED=[x]}");
    assertText(db.diff("k", start)).isEqualTo("{gone={REMOVED=[1]}, new={ADDED=[1]}}");
    Timestamp middle = db.time();
    db.revert(List.of("k", "old"), 1, start);
    assertThat(db.diff(1, start)).isEmpty();
    assertThat(db.diff(1, start, middle)).hasSize(2);
  }
}
