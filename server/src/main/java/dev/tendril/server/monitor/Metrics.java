package dev.tendril.server.monitor;

import dev.tendril.server.cluster.Node;
import dev.tendril.server.net.CallObserver;
import dev.tendril.storage.Vitals;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.function.ToDoubleFunction;

/** The server's figures for Prometheus. They need no login, so they name no data. Thread-safe. */
public final class Metrics {
  /** Measuring the index gets at most one part in this many of the time. */
  private static final int INDEX_MEASURE_SHARE = 100;

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Duration slowCall;
  private long indexBytes;
  private long nextMeasureNanos = System.nanoTime();

  /** Calls that take {@code slowCall} or longer are logged. */
  public Metrics(Duration slowCall) {
    this.slowCall = slowCall;
    new JvmMemoryMetrics().bindTo(registry);
    new UptimeMetrics().bindTo(registry);
  }

  /** Times the calls of one door. */
  public CallObserver door(String name) {
    return new DoorTimers(registry, name, slowCall);
  }

  /** Adds the database's own figures, once it is open. */
  public void follow(Vitals vitals) {
    Source<Vitals> from = new Source<>(vitals);
    from.total("commits", "Commits that changed something", Vitals::commits);
    from.total("syncs", "Writes to the log, which commits share", Vitals::syncs);
    from.total("conflicts", "Transactions that failed on another commit", Vitals::conflicts);
    from.gauge("open.transactions", "Transactions open now", Vitals::openTransactions);
    from.gauge("writable", "0 while the disk refuses writes", each -> each.isWritable() ? 1 : 0);
    from.gauge("disk.bytes", "Size of the store's files", Vitals::diskBytes);

    from.gauge("index.links", "Present links", Vitals::links);
    from.gauge("index.bytes", "Heap that the indexes take", this::indexBytes);
    from.gauge("index.undo.entries", "Changes kept for open snapshots", Vitals::undoEntries);
    from.gauge(
        "oldest.snapshot.seconds",
        "How long the oldest open snapshot has been out of date",
        Vitals::oldestSnapshotSeconds);
    from.total("rebuilds", "Environments rebuilt from the store", Vitals::rebuilds);
    from.gauge("rebuild.seconds", "Time that the latest rebuilds took", Vitals::rebuildSeconds);

    from.gauge("stabilizer.nodes", "Nodes under derived keys", Vitals::stabilizerNodes);
    from.total("stabilizer.recomputed", "Nodes run by commits", Vitals::recomputedNodes);
    from.total("stabilizer.seconds", "Time spent running them", Vitals::stabilizerSeconds);

    from.total("compaction.repacks", "Indexes repacked", Vitals::repacks);
    from.total("compaction.merges", "Merges of all segments", Vitals::merges);
    from.total("compaction.pruned.facts", "Facts dropped from history", Vitals::prunedFacts);
    from.total("compaction.seconds", "Time spent compacting", Vitals::compactionSeconds);
  }

  /** Adds the figures of a cluster's node. */
  public void follow(Node node) {
    Source<Node> from = new Source<>(node);
    from.gauge("cluster.leads", "1 on the leader", each -> each.leads() ? 1 : 0);
    from.gauge(
        "cluster.has.leader", "1 while it knows of a leader", each -> each.hasLeader() ? 1 : 0);
    from.gauge(
        "cluster.applied", "Entries that have taken effect", each -> each.replica().sequence());
  }

  /** All figures, in Prometheus's text format. */
  public String scrape() {
    return registry.scrape();
  }

  private synchronized long indexBytes(Vitals vitals) {
    long start = System.nanoTime();
    if (start - nextMeasureNanos >= 0) {
      indexBytes = vitals.indexBytes();
      nextMeasureNanos = start + INDEX_MEASURE_SHARE * (System.nanoTime() - start);
    }
    return indexBytes;
  }

  private final class Source<T> {
    private final T subject;

    Source(T subject) {
      this.subject = subject;
    }

    void total(String name, String help, ToDoubleFunction<T> read) {
      FunctionCounter.builder("tendril." + name, subject, read)
          .description(help)
          .register(registry);
    }

    void gauge(String name, String help, ToDoubleFunction<T> read) {
      Gauge.builder("tendril." + name, subject, read).description(help).register(registry);
    }
  }
}
