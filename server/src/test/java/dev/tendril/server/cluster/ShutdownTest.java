package dev.tendril.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;

class ShutdownTest {
  private static final Duration BRIEFLY = Duration.ofMillis(1);

  private final CompletableFuture<?> closed = new CompletableFuture<>();
  private final AtomicInteger looks = new AtomicInteger();

  @Test
  void givesUpOnceTheLogStandsStill() throws IOException {
    assertThat(Shutdown.close(closed::join, () -> looks.incrementAndGet() < 3, BRIEFLY)).isFalse();
    assertThat(looks).hasValue(3);
    closed.complete(null);
  }

  @Test
  void waitsForAsLongAsTheLogMovesOn() throws IOException {
    BooleanSupplier hasMovedOn =
        () -> {
          if (looks.incrementAndGet() == 5) {
            closed.complete(null);
          }
          return true;
        };
    assertThat(Shutdown.close(closed::join, hasMovedOn, BRIEFLY)).isTrue();
    assertThat(closed).isDone();
  }

  @Test
  void failureToCloseIsPassedOn() {
    Closeable failing =
        () -> {
          throw new IOException("disk gone");
        };
    assertThatIOException()
        .isThrownBy(() -> Shutdown.close(failing, () -> true, BRIEFLY))
        .withMessageContaining("disk gone");
  }
}
