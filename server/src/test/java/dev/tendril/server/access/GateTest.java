package dev.tendril.server.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tendril.storage.Database;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GateTest {
  private static final InetAddress HERE = InetAddress.getLoopbackAddress();

  private final AtomicLong nanos = new AtomicLong();

  @Test
  void tokensExpireAndPasswordsAreKeptOnlyAsSaltedHashes(@TempDir Path directory) {
    try (Database database = Database.open(directory)) {
      Gate gate = new Gate(database, null, nanos::get);
      gate.ensureAdmin(() -> "same secret");
      Caller admin = gate.login("admin", "same secret", HERE);
      gate.changeUser(admin, new Accounts.Change("ann", true, "same secret", true, Map.of()));
      assertThat(database.settings("user/").values())
          .hasSize(2)
          .doesNotHaveDuplicates()
          .noneMatch(row -> row.contains("secret"));

      String token = gate.issueToken(admin);
      nanos.addAndGet(Duration.ofHours(23).toNanos());
      assertThat(gate.redeem(token).user()).isEqualTo("admin");
      nanos.addAndGet(Duration.ofHours(1).toNanos());
      assertThatThrownBy(() -> gate.redeem(token)).hasMessageContaining("expired");
    }
  }

  @Test
  void failedLoginsMakeThatAddressWaitLongerEachTime() throws UnknownHostException {
    LoginThrottle throttle = new LoginThrottle(nanos::get);
    for (int i = 0; i < LoginThrottle.FREE_FAILURES_FOR_A_USER; i++) {
      assertThat(throttle.attempt(HERE, "ann", () -> false)).isFalse();
    }
    assertThatThrownBy(() -> throttle.attempt(HERE, "ann", () -> true))
        .hasMessageContaining("in 1 s");
    assertThat(throttle.attempt(HERE, "bob", () -> true)).isTrue();
    assertThat(throttle.attempt(InetAddress.getByName("127.0.0.2"), "ann", () -> true)).isTrue();
    nanos.addAndGet(Duration.ofSeconds(1).toNanos());
    assertThat(throttle.attempt(HERE, "ann", () -> false)).isFalse();
    assertThatThrownBy(() -> throttle.attempt(HERE, "ann", () -> true))
        .hasMessageContaining("in 2 s");
    nanos.addAndGet(Duration.ofSeconds(2).toNanos());
    assertThat(throttle.attempt(HERE, "ann", () -> true)).isTrue();
  }

  @Test
  void tryingManyNamesIsThrottledToo() {
    LoginThrottle throttle = new LoginThrottle(nanos::get);
    for (int i = 0; i < LoginThrottle.FREE_FAILURES_FOR_AN_ADDRESS; i++) {
      throttle.attempt(HERE, "user" + i, () -> false);
    }
    assertThatThrownBy(() -> throttle.attempt(HERE, "new", () -> true))
        .hasMessageContaining("too many");
  }
}
