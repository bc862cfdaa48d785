package dev.tendril.server.net;

import java.time.Duration;

/** What one connection may cost the server. */
final class WireLimits {
  private static final long HEAP = Runtime.getRuntime().maxMemory();

  /** Even on a small heap, enough for the longest text or a part of a bulk load. */
  static final int REQUEST_BYTES = (int) Math.min(64 << 20, Math.max(9 << 20, HEAP / 32));

  static final int REQUEST_BYTES_BEFORE_LOGIN = 8 << 10;
  static final int CONTAINER_ENTRIES = (int) Math.min(1_000_000, HEAP / 1024);
  static final int NESTING = 32;
  static final int CONNECTIONS = 2048;

  static final Duration TIME_TO_LOGIN = Duration.ofSeconds(30);

  /** Concourse's drivers never reconnect, so this is no shorter than their tokens last. */
  static final Duration TIME_IDLE = Duration.ofHours(24);

  /** When all connections are taken, one that has been idle this long makes room. */
  static final Duration TIME_IDLE_WHEN_FULL = Duration.ofSeconds(1);

  /** For the client to finish sending a request, or to take the next piece of a reply. */
  static final Duration TIME_TO_TRANSFER = Duration.ofMinutes(2);

  /** For calls under way at shutdown. */
  static final Duration TIME_TO_DRAIN = Duration.ofSeconds(10);

  private WireLimits() {}
}
