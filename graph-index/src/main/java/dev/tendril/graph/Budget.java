package dev.tendril.graph;

import java.time.Duration;

/** The time and memory that one query may take, counted from now. For one thread. */
public final class Budget {
  /** The time of a default budget. */
  public static final Duration DEFAULT_TIME = Duration.ofMinutes(5);

  private static final int STEPS_BETWEEN_LOOKS = 1024;

  private final long startNanos = System.nanoTime();
  private final Duration time;
  private final long bytes;
  private long steps;
  private long nextLook = STEPS_BETWEEN_LOOKS;
  private long usedBytes;

  /** Ends a query that has passed its budget. */
  public static final class Exceeded extends RuntimeException {
    private static final long serialVersionUID = 1;

    private Exceeded(String message) {
      super(message);
    }
  }

  /** {@link #DEFAULT_TIME} and {@link #defaultBytes}. */
  public Budget() {
    this(DEFAULT_TIME, defaultBytes());
  }

  /** The given time and memory. */
  public Budget(Duration time, long bytes) {
    this.time = time;
    this.bytes = bytes;
  }

  /** A quarter of the heap. */
  public static long defaultBytes() {
    return Runtime.getRuntime().maxMemory() / 4;
  }

  /** Counts work, in records and links looked at, and now and then looks at the clock. */
  @Internal
  public void step(long count) {
    steps += count;
    if (steps >= nextLook) {
      nextLook = steps + STEPS_BETWEEN_LOOKS;
      if (time.compareTo(Duration.ofNanos(System.nanoTime() - startNanos)) < 0) {
        throw new Exceeded(
            "the query passed its time budget of "
                + time.toMillis() / 1000.0
                + " s; narrow it or allow more");
      }
    }
  }

  /** Counts memory that is about to be taken. */
  @Internal
  public void reserve(long count) {
    usedBytes += count;
    if (usedBytes > bytes) {
      throw new Exceeded(
          "the query passed its memory budget of %,d bytes; narrow it or allow more"
              .formatted(bytes));
    }
  }

  /** The work counted so far. */
  long steps() {
    return steps;
  }

  /** The memory counted so far. */
  long usedBytes() {
    return usedBytes;
  }
}
