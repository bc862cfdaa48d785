package dev.tendril.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** For tests that run nodes in their own process. */
final class Clusters {
  /** Below the ports that the system gives out, so that one stays free until its node starts. */
  private static final AtomicInteger NEXT_PORT =
      new AtomicInteger(30_000 + (int) (ProcessHandle.current().pid() % 127) * 20);

  private Clusters() {}

  static List<Member> onFreePorts(String... ids) {
    return Stream.of(ids).map(Clusters::onAFreePort).toList();
  }

  static void await(BooleanSupplier condition) {
    for (int tries = 0; !condition.getAsBoolean(); tries++) {
      assertThat(tries).as("tries").isLessThan(3000);
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(20));
    }
  }

  private static Member onAFreePort(String id) {
    Member member = Member.parse(id + "=127.0.0.1:" + NEXT_PORT.getAndIncrement());
    try {
      Raft.checkPort(member);
      return member;
    } catch (IOException taken) {
      return onAFreePort(id);
    }
  }
}
