package dev.tendril.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.Closer;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** For tests that run nodes in their own process. */
final class Clusters {
  private Clusters() {}

  /** Holds each port until all are chosen, or the system may give one twice. */
  static List<Member> onFreePorts(String... ids) throws IOException {
    List<Member> members = new ArrayList<>();
    try (Closer held = Closer.create()) {
      for (String id : ids) {
        ServerSocket free =
            held.register(new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1")));
        members.add(Member.parse(id + "=127.0.0.1:" + free.getLocalPort()));
      }
    }
    return members;
  }

  static void await(BooleanSupplier condition) {
    for (int tries = 0; !condition.getAsBoolean(); tries++) {
      assertThat(tries).as("tries").isLessThan(3000);
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(20));
    }
  }
}
