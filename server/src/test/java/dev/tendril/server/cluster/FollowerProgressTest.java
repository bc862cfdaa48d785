package dev.tendril.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FollowerProgressTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "is being sent a snapshot,          7,     50, true",
    "is syncing the snapshot,           7,  20000, true",
    "has the snapshot but little more, 101,    50, true",
    "lacks the last entry to go,       900,    50, true",
    "is within what is kept,           901,    50, false",
    "has just gone down,               500, 20000, false",
    "has long been down,                 7, 90000, false",
  })
  void logIsHeldOnlyForAFollowerThatIsCatchingUp(
      String unused, long next, long silentMillis, boolean isHeld) {
    assertThat(new FollowerProgress(next, silentMillis).needsLog(100, 900)).isEqualTo(isHeld);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "lags,                           800,    10",
    "has just gone down,             900,   700",
    "went down with more of the log, 950, 20000",
  })
  void leadGoesToAFollowerThatAnswersAndIsFarAlong(String unused, long next, long silentMillis) {
    FollowerProgress other = new FollowerProgress(next, silentMillis);
    assertThat(FollowerProgress.FITNESS_TO_LEAD.compare(new FollowerProgress(900, 50), other))
        .isPositive();
  }
}
