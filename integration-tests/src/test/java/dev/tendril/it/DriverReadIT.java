package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.cinchapi.concourse.Link;
import com.cinchapi.concourse.ParseException;
import com.cinchapi.concourse.Tag;
import com.cinchapi.concourse.Timestamp;
import com.cinchapi.concourse.lang.Criteria;
import com.cinchapi.concourse.lang.paginate.Page;
import com.cinchapi.concourse.lang.sort.Order;
import com.cinchapi.concourse.thrift.Operator;
import com.cinchapi.concourse.util.Convert;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reads, conditions and calculations through the stock driver. */
class DriverReadIT extends DriverFixture {
  @Test
  void selectKeepsEmptiesAndGetDropsThem() {
    add(2, "b", "old", "new");
    add(2, "A", 1);
    add(2, "C", 1);
    List<Long> records = List.of(2L, 1L);
    assertText(db.select(List.of("b", "z", "A"), records))
        .isEqualTo("{2={b=[old, new], z=[], A=[1]}, 1={b=[], z=[], A=[]}}");
    assertText(db.get(List.of("b", "z"), records)).isEqualTo("{2={b=new}}");
    assertText(db.select(records)).isEqualTo("{2={A=[1], b=[old, new], C=[1]}, 1={}}");
    assertText(db.get("A = 1")).isEqualTo("{2={A=1, b=new, C=1}}");
    assertThat(db.<Object>get("z", 2)).isNull();
    assertThat(db.<Object>get("$id$", 2)).isEqualTo(2L);
  }

  @Test
  void describeBrowseInventoryAndPing() {
    add(1, "k", "b", "a", "B", 2, Link.to(3), 1.5);
    add(2, "gone", 1);
    Timestamp then = db.time();
    db.clear(2);
    assertText(List.of(db.describe(), db.describe(then), db.describe(List.of(1L, 2L))))
        .isEqualTo("[[k], [gone, k], {1=[k], 2=[]}]");
    assertText(db.browse("k").keySet()).isEqualTo("[1.5, 2, @3, a, B, b]");
    assertText(db.browse(List.of("gone"), then)).isEqualTo("{gone={1=[2]}}");
    assertText(List.of(db.inventory(), db.ping(List.of(1L, 2L))))
        .isEqualTo("[[1, 2], {1=true, 2=false}]");
  }

  @Test
  void orderThenPage() {
    add(1, "n", 5, 1);
    add(2, "n", 3);
    add(3, "m", 0);
    add(4, "n", 3);
    add(5, "n", 3, 0);
    db.add("all", true, List.of(1L, 2L, 3L, 4L, 5L));
    String all = "all = true";
    assertThat(db.find(all, Order.by("n").build())).containsExactly(5L, 1L, 2L, 4L, 3L);
    assertThat(db.find(all, Order.by("n").descending().build()))
        .containsExactly(1L, 2L, 4L, 5L, 3L);
    assertThat(db.find(all, Order.by("n").then("m").build())).containsExactly(5L, 2L, 4L, 1L, 3L);
    assertThat(db.find(all, Order.by("n").build(), Page.of(1, 2))).containsExactly(1L, 2L);
    assertThat(db.find(all, Page.of(9, 2))).isEmpty();
    assertText(db.get("n", all, Page.of(2, 2))).isEqualTo("{4=3}");
    Timestamp then = db.time();
    db.set("n", -1, 4);
    assertThat(db.find(all, Order.by("n").at(then).build())).startsWith(5L);
    assertThat(db.select("n", all, then, Order.by("n").build()).keySet()).startsWith(5L);
  }

  @Test
  void searchMatchesConsecutiveWordsOfStringsOnly() {
    add(1, "name", "Jeff  Nelson");
    add(2, "name", Tag.create("Jeff Nelson"));
    add(3, "name", "Jeff A Nelson");
    assertThat(db.search("name", "ff NEL")).containsExactly(1L);
    assertThat(db.search("name", " ")).isEmpty();
  }

  @Test
  void calculationsKeepConcoursesTypes() {
    add(1, "n", 1, 2L);
    add(2, "n", Integer.MAX_VALUE);
    add(3, "f", 0.1f, 0.2);
    add(4, "text", 1, "x");
    link(5, "to", 7, 8);
    var calculate = db.calculate();
    assertThat(
            List.of(
                calculate.sum("n", 1),
                calculate.sum("n"),
                calculate.sum("f"),
                calculate.max("n", 1),
                calculate.min("f")))
        .isEqualTo(List.of(3, 2147483650L, 0.3, 2L, 0.1f));
    assertThat(
            List.of(
                calculate.average("n", 2), calculate.average("n", "n > 0"), calculate.count("to")))
        .isEqualTo(List.of(Integer.MAX_VALUE, 715827883.3333333333, 2L));
    assertThat(
            Stream.of(
                calculate.sum("z"),
                calculate.min("z"),
                calculate.max("z", 1),
                calculate.average("z")))
        .containsOnlyNulls();
    assertThat(
            List.of(
                calculate.average("z", List.of(1L)), calculate.count("z"), calculate.min("text")))
        .isEqualTo(List.of(0, 0L, 1));
    assertThatThrownBy(() -> calculate.count("text"))
        .isInstanceOf(UnsupportedOperationException.class);
    assertThatThrownBy(() -> calculate.max("text"))
        .isInstanceOf(UnsupportedOperationException.class);
    assertThatThrownBy(() -> calculate.sum("text", "text = 1")).isInstanceOf(ParseException.class);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          = == eq EQUALS                                ; JEFF    ; [1]
          != ne NOT_EQUALS                              ; jeff    ; [2, 3]
          > gt GREATER_THAN                             ; 5       ; [1, 3]
          >= gte GREATER_THAN_OR_EQUALS                 ; 5       ; [1, 2, 3]
          < lt LESS_THAN                                ; jeff    ; [2, 3]
          <= lte LESS_THAN_OR_EQUALS                    ; 5       ; [2]
          regex like REGEX LIKE                         ; J%f     ; [1]
          regex like                                    ; 9\\%    ; [3]
          nregex nlike NOT_REGEX NOT_LIKE               ; j%      ; [1, 2, 3]
          ~ contains search_match CONTAINS              ; EF      ; [1]
          !~ not_contains search_exclude NOT_CONTAINS   ; ef      ; [2, 3, 4]
          """)
  void operatorsInEverySpelling(String spellings, String operand, String expected) {
    add(1, "k", "Jeff");
    add(2, "k", 5);
    add(3, "k", "9%");
    add(4, "other", 1);
    Object value = operand.equals("5") ? (Object) 5 : operand;
    for (String spelling : spellings.split(" ")) {
      assertText(db.find("k " + spelling + " " + operand)).as(spelling).isEqualTo(expected);
      assertText(db.find("k", spelling, value)).as(spelling).isEqualTo(expected);
      if (spelling.matches("[A-Z_]+")) {
        Operator operator = Operator.valueOf(spelling);
        assertText(db.find("k", operator, value)).isEqualTo(expected);
        assertText(db.find(Criteria.where().key("k").operator(operator).value(value).build()))
            .isEqualTo(expected);
      }
    }
  }

  @Test
  void conditionsWithIdsFunctionsAndGroups() {
    add(1, "age", 10, 20);
    add(2, "age", 30);
    add(3, "age", 40);
    add(3, "word", "and", "x");
    assertThat(db.find(Criteria.where().key("word").operator(Operator.EQUALS).value("and").build()))
        .containsExactly(3L);
    assertThat(db.find("age", Operator.BETWEEN, 30, 40)).containsExactly(2L);
    assertThat(db.find("where age = 10 or age = 30 and age = 40")).containsExactly(1L);
    assertThat(db.find("$id$ = 9 or ($id$ != 1 and age >< 0 35)")).containsExactly(2L, 9L);
    assertThat(db.find("age | avg < 16")).containsExactly(1L);
    assertThat(db.<Object>get("age | sum", 1)).isEqualTo(30);
    assertThat(db.find("age > avg(age)")).containsExactly(2L, 3L);
    assertThat(db.find("age > avg(age, 2, 3)")).containsExactly(3L);
    assertThat(db.find("age = max(age, age < 35)")).containsExactly(2L);
    assertThat(db.find("age > avg(age, at yesterday)")).isEmpty();
    for (String function : List.of("avg(age)", "max(age, 1, 1)", "max(age, age < 15)")) {
      Object operand = Convert.stringToJava(function);
      assertThat(db.find("age", Operator.GREATER_THAN, operand))
          .as(function)
          .containsExactly(2L, 3L);
    }
    Criteria word = Criteria.where().key("word").operator(Operator.EQUALS).value("x").build();
    assertThat(
            db.find(
                Criteria.where()
                    .key("age")
                    .operator(Operator.LESS_THAN)
                    .value(15)
                    .or()
                    .group(word)
                    .build()))
        .containsExactly(1L, 3L);
    assertThat(db.find(word.at(Timestamp.fromMicros(1)))).isEmpty();
    assertThat(db.find("age", 30, db.time()))
        .as("the driver sends the time as an operand")
        .containsExactly(2L);
    assertThatThrownBy(() -> db.find("age >"))
        .isInstanceOf(ParseException.class)
        .hasMessageContaining("position 6");
    assertThatThrownBy(() -> db.find("age", "nope", 1)).isInstanceOf(ParseException.class);
  }
}
