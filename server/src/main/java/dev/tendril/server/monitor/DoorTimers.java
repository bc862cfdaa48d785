package dev.tendril.server.monitor;

import com.google.common.base.Ascii;
import dev.tendril.server.net.CallObserver;
import dev.tendril.text.Printable;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The latency and failures of one door's operations, and the log of its slow calls. */
final class DoorTimers implements CallObserver {
  private static final Logger LOG = LoggerFactory.getLogger(DoorTimers.class);
  private static final int DETAIL_LENGTH = 400;

  /** This one waits because it was asked to. */
  private static final String LONG_POLL = "watch";

  private static final Duration[] BUCKETS =
      LongStream.of(10, 30, 100, 300, 1000, 3000, 10_000, 30_000, 100_000, 1_000_000, 10_000_000)
          .mapToObj(micros -> Duration.of(micros, ChronoUnit.MICROS))
          .toArray(Duration[]::new);

  private final MeterRegistry registry;
  private final String door;
  private final long slowNanos;
  private final Map<String, Meters> byOperation = new ConcurrentHashMap<>();

  private record Meters(Timer latency, Counter failures) {}

  DoorTimers(MeterRegistry registry, String door, Duration slowCall) {
    this.registry = registry;
    this.door = door;
    slowNanos = slowCall.toNanos();
  }

  @Override
  public void answered(String operation, long nanos, boolean failed, Supplier<String> detail) {
    Meters meters = byOperation.get(operation);
    if (meters == null) {
      meters = byOperation.computeIfAbsent(operation, this::register);
    }
    meters.latency().record(nanos, TimeUnit.NANOSECONDS);
    if (failed) {
      meters.failures().increment();
    }
    if (nanos >= slowNanos && !operation.equals(LONG_POLL)) {
      LOG.warn(
          "Slow {} call: {} took {} ms; {}",
          door,
          operation,
          TimeUnit.NANOSECONDS.toMillis(nanos),
          Printable.of(Ascii.truncate(detail.get(), DETAIL_LENGTH, "...")));
    }
  }

  private Meters register(String operation) {
    Tags tags = Tags.of("door", door, "operation", operation);
    return new Meters(
        Timer.builder("tendril.call")
            .description("Time to work out an answer, without the network")
            .tags(tags)
            .serviceLevelObjectives(BUCKETS)
            .register(registry),
        Counter.builder("tendril.call.failures")
            .description("Calls that were refused or failed")
            .tags(tags)
            .register(registry));
  }
}
