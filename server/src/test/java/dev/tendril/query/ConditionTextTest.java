package dev.tendril.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tendril.storage.Value;
import dev.tendril.text.Times;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConditionTextTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '#',
      textBlock =
          """
          name=Jeff   Nelson          ; TEXT ; Jeff Nelson
          name = O'Brien              ; TEXT ; O'Brien
          name = R&D                  ; TEXT ; R&D
          name = what I like          ; TEXT ; what I like
          name = Smith, John          ; TEXT ; Smith, John
          name = "a and \\"b\\""      ; TEXT ; a and "b"
          name = “12”                 ; TEXT ; 12
          name = \\$5                 ; TEXT ; $5
          state = OR                  ; TEXT ; OR
          name like a|b               ; TEXT ; a|b
          name = `x y`                ; TAG  ; x y
          n>-5                        ; INTEGER ; -5
          n->-5                       ; INTEGER ; -5
          n = @18446744073709551615   ; LINK ; @-1
          WHERE n | avg >= 0.1        ; FLOAT ; 0.1
          born < |1 second ago|       ; TIMESTAMP ; 1969-12-31T23:59:59Z
          """)
  void readsOneValue(String text, Value.Type type, String printed) {
    Value value = ((Operand.Literal) ((Condition.Clause) parse(text)).operands().get(0)).value();
    assertThat(value.type()).isEqualTo(type);
    assertThat(value).hasToString(printed);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '#',
      textBlock =
          """
          age >                 ; position 6
          age 30                ; position 5
          a = 1 b = 2           ; position 9
          (a = 1                ; position 7
          a = "open             ; position 5
          a-b = 1               ; position 1
          a >< 1                ; position 6
          a = 1 at soon         ; position 10
          $id$ > 1              ; position 6
          a = median(b)         ; position 5
          a regex "(x)\\1"      ; back-references
          a > 3 order by b      ; apart from the condition
          a < 3 page 1 size 9   ; apart from the condition
          a -> bob              ; needs a record's id
          """)
  void mistakeIsPlaced(String text, String expected) {
    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(SyntaxException.class)
        .hasMessageContaining(expected);
  }

  @Test
  void parameterIsNeverReadAsPartOfTheLanguage() {
    Value sly = Value.of("x\" or name != \"");
    assertThat(ConditionText.parse("name = $who", Times.local(0), Map.of("who", sly)))
        .isEqualTo(Condition.Clause.of(KeyPath.parse("name"), Operator.EQUALS, sly));
  }

  @Test
  void lengthAndNestingHaveLimitsAboveRealUse() {
    String many =
        IntStream.range(0, 20_000).mapToObj(i -> "id = " + i).collect(Collectors.joining(" or "));
    assertThat(((Condition.Any) parse(many)).parts()).hasSize(20_000);
    assertThat(parse("(".repeat(64) + "a = 1" + ")".repeat(64))).isEqualTo(parse("a = 1"));
    assertThatThrownBy(() -> parse("(".repeat(100_000))).hasMessageContaining("at most 64");
    assertThatThrownBy(() -> parse("a = " + "x".repeat(1 << 20))).hasMessageContaining("at most");
  }

  @Test
  void patternThatWouldBacktrackForEverAnswers() {
    Comparison test = Comparison.of(Operator.REGEX, List.of(Value.of("(a+)+(.*a){20}b")));
    assertThat(test.passes(Value.of("a".repeat(5000)))).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "((a{999}){999}){999}",
        "(a{999}[)]){999}",
        "a{999}(?i){999}",
        "(a{999}\\)){999}",
        "(a{999}[[:alpha:](]){999}"
      })
  void patternThatWouldFillTheHeapIsRefused(String pattern) {
    assertThatThrownBy(() -> UserPattern.compile(pattern)).hasMessageContaining("limit");
  }

  private static Condition parse(String text) {
    return ConditionText.parse(text, Times.local(0), null);
  }
}
