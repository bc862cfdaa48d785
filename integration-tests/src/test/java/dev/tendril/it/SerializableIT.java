package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.client.FindQuery;
import dev.tendril.client.ReadQuery;
import dev.tendril.client.TendrilException;
import dev.tendril.client.Transaction;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Records what concurrent clients saw, and runs it again one transaction at a time in commit order.
 */
class SerializableIT extends SharedServer {
  private static final int RECORDS = 6;

  private enum Kind {
    TRACE,
    COUNT,
    FIND,
    LINK,
    UNLINK,
    DELETE
  }

  private record Step(Kind kind, long one, long other, Object saw) {}

  /**
   * {@code began} and {@code ended} are from one counter, so that they give the order in real time.
   */
  private record Run(List<Step> steps, boolean wrote, long time, long began, long ended) {}

  private final AtomicLong ticks = new AtomicLong();

  @Test
  void everyHistoryIsThatOfOneTransactionAtATime() {
    client.define("users", "count(in(k))");
    List<CompletableFuture<List<Run>>> clients =
        IntStream.range(0, 6)
            .mapToObj(
                seed ->
                    CompletableFuture.supplyAsync(
                        () -> runMany(new Random(seed)), task -> new Thread(task).start()))
            .toList();
    IntStream.range(0, 5).forEach(i -> client.upkeep().compact());
    List<Run> history =
        clients.stream()
            .flatMap(each -> each.join().stream())
            .sorted(Comparator.comparingLong(Run::time).thenComparing(run -> !run.wrote()))
            .toList();
    assertThat(history.stream().filter(Run::wrote).count()).isGreaterThan(100);
    assertThat(history).as("some conflict").hasSizeLessThan(6 * 300);
    Set<List<Long>> links = new HashSet<>();
    long latestBegin = 0;
    for (Run run : history) {
      run.steps()
          .forEach(step -> assertThat(step.saw()).as("%s", run).isEqualTo(onModel(step, links)));
      if (run.wrote()) {
        assertThat(run.ended())
            .as("it ended before an earlier one began")
            .isGreaterThan(latestBegin);
      }
      latestBegin = Math.max(latestBegin, run.began());
    }
  }

  private List<Run> runMany(Random random) {
    List<Run> runs = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      long began = ticks.incrementAndGet();
      try (Transaction transaction = client.begin()) {
        List<Step> steps = new ArrayList<>();
        for (int left = 1 + random.nextInt(3); left > 0; left--) {
          Kind kind = Kind.values()[random.nextInt(Kind.values().length)];
          long one = random.nextInt(RECORDS);
          long other = random.nextInt(RECORDS);
          steps.add(new Step(kind, one, other, onServer(kind, one, other, transaction)));
        }
        boolean wrote =
            random.nextInt(4) > 0 || steps.stream().anyMatch(step -> step.saw().equals(true));
        if (wrote) {
          // So that it gets a time of its own, even if its writes cancel out.
          transaction.set(-began, "done", true);
        }
        long time = transaction.commit();
        runs.add(new Run(steps, wrote, time, began, ticks.incrementAndGet()));
      } catch (TendrilException e) {
        assertThat(e.code()).isEqualTo(TendrilException.Code.CONFLICT);
      }
    }
    return runs;
  }

  private static Object onServer(Kind kind, long one, long other, Transaction transaction) {
    return switch (kind) {
      case TRACE -> transaction.trace(one).getOrDefault("k", List.of());
      case COUNT -> transaction.get(one, ReadQuery.ALL.keys("users")).get("users").get(0);
      case FIND -> transaction.find("k lnks2 " + one, FindQuery.ALL).records();
      case LINK -> transaction.link(one, "k", other).changed();
      case UNLINK -> transaction.unlink(one, "k", other).changed();
      case DELETE -> transaction.delete(one).changed();
    };
  }

  private static Object onModel(Step step, Set<List<Long>> links) {
    List<Long> sources =
        links.stream()
            .filter(link -> link.get(1) == step.one())
            .map(link -> link.get(0))
            .sorted()
            .toList();
    return switch (step.kind()) {
      case TRACE, FIND -> sources;
      case COUNT -> (long) sources.size();
      case LINK -> links.add(List.of(step.one(), step.other()));
      case UNLINK -> links.remove(List.of(step.one(), step.other()));
      case DELETE -> links.removeIf(link -> link.contains(step.one()));
    };
  }
}
