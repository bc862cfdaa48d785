package dev.tendril.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.ZonedDateTime;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
  private static final ZonedDateTime NOW = ZonedDateTime.parse("2026-03-04T12:00+01:00");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1000001                     | 1970-01-01T00:00:01.000001Z
          2020-01-02T03:04:05.000006Z | 2020-01-02T03:04:05.000006Z
          2020-01-02T03:04:05-02:00   | 2020-01-02T05:04:05Z
          2020-01-02 03:04            | 2020-01-02T02:04:00Z
          2020-01-02                  | 2020-01-01T23:00:00Z
          Jan 2, 2020                 | 2020-01-01T23:00:00Z
          January 2 2020 10:30        | 2020-01-02T09:30:00Z
          now                         | 2026-03-04T11:00:00Z
          Yesterday                   | 2026-03-03T11:00:00Z
          2  hours ago                | 2026-03-04T09:00:00Z
          an hour ago                 | 2026-03-04T10:00:00Z
          3 seconds from now          | 2026-03-04T11:00:03Z
          last week                   | 2026-02-25T11:00:00Z
          last monday                 | 2026-03-02T11:00:00Z
          last christmas              | 2025-12-25T11:00:00Z
          """)
  void reads(String text, String expected) {
    assertThat(Times.instant(Times.parse(text, NOW))).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "soon", "2021-02-30", "999999999999 years ago", "last straw"})
  void refuses(String text) {
    assertThatThrownBy(() -> Times.parse(text, NOW)).hasMessageContaining("is not a time");
  }
}
