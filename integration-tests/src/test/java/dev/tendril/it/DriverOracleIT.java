package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;

import com.cinchapi.ccl.syntax.ConditionTree;
import com.cinchapi.concourse.Tag;
import com.cinchapi.concourse.lang.ConcourseCompiler;
import com.cinchapi.concourse.util.Convert;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Multimap;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** The driver's own parser, evaluator and conversions as the judge. */
class DriverOracleIT extends DriverFixture {
  private static final List<String> KEYS = List.of("a", "b_2");

  /** All in lower case: the evaluator minds case, where a server does not. */
  private static final List<String> LITERALS =
      List.of(
          "1",
          "2",
          "-3",
          "2.5",
          "2.0",
          "3000000000",
          "ab",
          "ba",
          "two words",
          "\"7\"",
          "'x and y'");

  private final Random random = new Random(3);

  @Test
  void randomConditionsMatchWhatTheDriverEvaluates() {
    List<Multimap<String, Object>> records = new ArrayList<>();
    for (int id = 0; id < 40; id++) {
      Multimap<String, Object> record = ArrayListMultimap.create();
      for (int i = 0; i < 3; i++) {
        String key = pick(KEYS);
        Object value = Convert.stringToJava(pick(LITERALS));
        record.put(key, value);
        db.add(key, value, id);
      }
      records.add(record);
    }
    for (int i = 0; i < 500; i++) {
      String text = condition(3);
      ConditionTree tree = (ConditionTree) ConcourseCompiler.get().parse(text);
      assertThat(db.find(text))
          .as(text)
          .containsExactlyElementsOf(
              LongStream.range(0, records.size())
                  .filter(id -> ConcourseCompiler.get().evaluate(tree, records.get((int) id)))
                  .boxed()
                  .toList());
    }
  }

  @Test
  void jsonValuesGetTheTypesThatTheDriverGivesThem() {
    long record = 0;
    for (String literal :
        List.of(
            "1",
            "-2147483649",
            "1.5",
            "0.1",
            "0.123456789012",
            "1.0E10",
            "true",
            "\"true\"",
            "\"12\"",
            "\"007\"",
            "\"1.5D\"",
            "\"3D\"",
            "\"@12\"",
            "\"@-12\"",
            "\"`t`\"",
            "\"'q'\"",
            "\"|4|\"",
            "word",
            "\"a@b.c\"",
            "99999999999999999999")) {
      String json = "{\"k\": " + literal + "}";
      Object expected = Convert.jsonToJava(json).get("k").iterator().next();
      db.insert(json, ++record);
      assertThat(db.<Object>get("k", record))
          .as(literal)
          .isEqualTo(expected instanceof Tag ? expected.toString() : expected);
    }
  }

  private String condition(int depth) {
    if (depth == 0 || random.nextInt(4) == 0) {
      return random.nextInt(8) == 0
          ? pick(KEYS)
              + " "
              + pick(List.of("><", "bw"))
              + " "
              + pick(LITERALS.subList(0, 7))
              + " "
              + pick(LITERALS.subList(0, 7))
          : pick(KEYS)
              + " "
              + pick(List.of("=", "!=", ">", ">=", "<", "<=", "eq", "gt"))
              + " "
              + pick(LITERALS);
    }
    String joined =
        condition(depth - 1)
            + pick(List.of(" and ", " or ", " AND ", " || ", " && "))
            + condition(depth - 1);
    return random.nextBoolean() ? "(" + joined + ")" : joined;
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
