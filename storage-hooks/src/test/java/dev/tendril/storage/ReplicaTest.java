package dev.tendril.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.MoreFiles;
import dev.tendril.storage.DatabaseException.Reason;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two replicas over a list for a log, against a single database that gets the same calls. */
class ReplicaTest {
  @TempDir Path folder;

  private final List<byte[]> log = new ArrayList<>();
  private Database leader;
  private Database follower;
  private Environment records;

  /** Runs between deciding an entry and applying it. */
  private Runnable meanwhile = () -> {};

  @BeforeEach
  void open() {
    leader = openReplica("leader");
    follower = openReplica("follower");
    records = leader.environment("default");
  }

  @AfterEach
  void close() {
    leader.close();
    follower.close();
  }

  @Test
  void followerEndsAsASingleDatabaseWouldThroughRestartsAndReplays() {
    Random random = new Random(9);
    try (Database single = Database.open(folder.resolve("single"))) {
      for (int step = 1; step <= 400; step++) {
        long seed = random.nextLong();
        assertThat(outcome(leader, seed)).isEqualTo(outcome(single, seed));
        if (step % 100 == 0) {
          follower.close();
          follower = openReplica("follower");
          log.forEach(entry -> apply(follower, entry));
          assertThat(contents(follower)).isEqualTo(contents(single));
        }
      }
    }
    assertThat(history(follower)).hasSizeGreaterThan(5).isEqualTo(history(leader));
    assertThat(follower.replica().orElseThrow().sequence()).isEqualTo(log.size());
  }

  @Test
  void entryDecidedOnAStateThatHasMovedOnIsVoid() {
    follower.environment("default").link(1, "k", 2);
    meanwhile = () -> apply(leader, log.get(0));
    assertRefused(Reason.UNAVAILABLE, () -> records.link(1, "k", 3));
    assertThat(records.follows(1)).hasToString("{k=[2]}");
  }

  @Test
  void missingEntryIsNeverSkipped() {
    records.link(1, "k", 2);
    records.link(1, "k", 3);
    assertThatThrownBy(() -> apply(follower, log.get(1))).hasMessageContaining("goes on from 1");
  }

  @Test
  void retryOnAnotherLeaderGetsTheFirstAnswerAndChangesNothing() {
    List<Write> writes = List.of(Write.link(1, "k", 2), Write.unlink(1, "k", 9));
    RequestId id = new RequestId("sender", 1);
    long time = records.write(writes, id).time();
    records.unlink(1, "k", 2);
    List.copyOf(log).forEach(entry -> apply(follower, entry));
    follower.close();
    follower = openReplica("follower");

    Environment successor = follower.environment("default");
    WriteResult again = successor.write(writes, id);
    assertThat(again.changedEach()).containsExactly(true, false);
    assertThat(List.of(again.time(), successor.timeOf(id))).containsOnly(time);
    assertThat(successor.follows(1)).isEmpty();
  }

  @Test
  void commitThatWasReportedAsNotMadeNeverIs() {
    RequestId id = new RequestId("sender", 1);
    Transaction late = records.begin();
    late.link(1, "k", 2);
    assertRefused(Reason.CONFLICT, () -> records.timeOf(id));
    assertRefused(Reason.CONFLICT, () -> late.commit(id));
    assertThat(records.follows(1)).isEmpty();
  }

  @Test
  void commitPastTheLimitOfAnEntryIsRefused() {
    Value text = Value.of("x".repeat(Limits.TEXT_BYTES));
    assertRefused(
        Reason.LIMIT,
        () ->
            records.write(
                LongStream.range(0, 5).mapToObj(id -> Write.add(id, "k", text)).toList()));
    assertThat(records.get(0)).isEmpty();
  }

  @Test
  void snapshotReplacesAllAlsoAfterACrashInMidSwap() throws IOException {
    LongStream.range(0, 100).forEach(seed -> outcome(leader, seed * 0x9E3779B97F4A7C15L));
    leader.replica().orElseThrow().checkpoint(folder.resolve("snapshot"));
    List<Path> files = MoreFiles.listFiles(folder.resolve("snapshot"));
    follower.replica().orElseThrow().install(files);
    assertThat(contents(follower)).isEqualTo(contents(leader));

    follower.close();
    openReplica("crashed").close();
    Path store = folder.resolve("crashed/store");
    new StoreSwap(store).prepare(files);
    Files.move(store, store.resolveSibling("outgoing"));
    follower = openReplica("crashed");
    assertThat(contents(follower)).isEqualTo(contents(leader));
  }

  private static Object outcome(Database database, long seed) {
    Random random = new Random(seed);
    Environment in = database.environment("e" + random.nextInt(2));
    long record = random.nextInt(6);
    long other = random.nextInt(6);
    try {
      return switch (random.nextInt(12)) {
        case 0 -> in.define("total", "coalesce(cost, 0) + sum(out(part), total)");
        case 1 -> in.undefine("total");
        case 2 -> in.dropAcyclic("part");
        case 3 -> in.delete(record).changed();
        case 4, 5 -> in.set(record, "cost", Value.of(other)).changed();
        case 6 ->
            in.transact(
                tx -> tx.add(record, "name", Value.tag("é" + tx.trace(other).count())).changed());
        case 7 -> {
          database.putSetting("s" + record, other == 0 ? null : "v" + other);
          yield true;
        }
        default ->
            in.link(record, "part", other, Map.of("qty", Value.of(random.nextFloat()))).changed();
      };
    } catch (IllegalArgumentException refusal) {
      return "refused";
    }
  }

  private static List<String> history(Database database) {
    return database.environment("e1").read(view -> view.history(1)).stream()
        .map(event -> event.time() + " " + event.isAddition() + event.key() + event.value())
        .toList();
  }

  private static String contents(Database database) {
    StringBuilder all = new StringBuilder(database.settings("").toString());
    for (String name : database.environments()) {
      Environment in = database.environment(name);
      all.append(name).append(in.acyclicKeys()).append(in.definitions());
      for (long record = 0; record < 6; record++) {
        long id = record;
        all.append(in.get(id)).append(in.trace(id)).append(in.get(id, "total"));
        all.append(in.<Object>read(view -> view.properties(id, "part", 1)));
      }
    }
    return all.toString();
  }

  private Database openReplica(String name) {
    Database database = Database.open(folder.resolve(name), new Database.Options().asReplica());
    database
        .replica()
        .orElseThrow()
        .proposeTo(
            new Replica.Log() {
              @Override
              public boolean leads() {
                return true;
              }

              @Override
              public String append(byte[] entry) {
                meanwhile.run();
                log.add(entry);
                return apply(database, entry);
              }
            });
    return database;
  }

  private static String apply(Database database, byte[] entry) {
    return database.replica().orElseThrow().apply(ByteBuffer.wrap(entry));
  }

  private static void assertRefused(Reason reason, Runnable action) {
    assertThatThrownBy(action::run).hasFieldOrPropertyWithValue("reason", reason);
  }
}
