package dev.tendril.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.client.Link;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class LiteralsTest {
  @Test
  void eachTypeHasItsSpelling() {
    Map.of(
            "12",
            12L,
            "-1.5e3",
            -1500.0,
            "true",
            true,
            "@-7",
            new Link(-7),
            "|1000000|",
            Instant.ofEpochSecond(1),
            "\"12\"",
            "12",
            "'@7'",
            "@7")
        .forEach((text, value) -> assertThat(Literals.parse(text)).isEqualTo(value));
  }

  @Test
  void whatOnlyLooksLikeANumberKeepsItsSpelling() {
    for (String text :
        List.of("007", "+1", "-0", "123e456", "1.0e999", "9223372036854775808", "@", "|x|", "١")) {
      assertThat(Literals.parse(text)).isEqualTo(text);
    }
  }

  @Test
  void formattedValuesReadBack() {
    for (Object value :
        List.of("12", "", "\"q\"", "true", "x y", 1e21, 3L, new Link(1), Instant.EPOCH)) {
      assertThat(Literals.parse(Literals.format(value))).isEqualTo(value);
    }
  }
}
