package dev.tendril.server.net;

import java.time.Duration;

/** What one connection may cost the server. */
final class WireLimits {
  static final int REQUEST_BYTES = 64 << 20;
  static final int REQUEST_BYTES_BEFORE_LOGIN = 8 << 10;
  static final int CONTAINER_ENTRIES = 1_000_000;
  static final int NESTING = 32;
  static final int CONNECTIONS = 2048;

  static final Duration TIME_TO_LOGIN = Duration.ofSeconds(30);

  /** For the client to finish sending a request, or to take the next piece of a reply. */
  static final Duration TIME_TO_TRANSFER = Duration.ofMinutes(2);

  /** For calls under way at shutdown. */
  static final Duration TIME_TO_DRAIN = Duration.ofSeconds(10);

  private WireLimits() {}
}
