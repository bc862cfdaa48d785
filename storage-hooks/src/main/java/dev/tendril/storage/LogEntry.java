package dev.tendril.storage;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import dev.tendril.storage.Receipts.Receipt;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a cluster's leader has decided, as its log holds it. Part of the on-disk format.
 *
 * <pre>
 * entry  := 1 base:i64 part* 0 time:i64
 * part   := 1 environment:string time:i64 count:varint change*      a commit
 *         | 2 sender:string number:i64 time:i64 (0 | 1 changed:bytes)   a receipt
 *         | 3 kind:string scope:string key:string text:string       an amendment, alone
 * change := sides:byte fact fact?                                   1 before, 2 after, 3 both
 * fact   := record:i64 key:string payload                           as in {@link RowFormat}
 * </pre>
 *
 * @param base the number of entries that had taken effect in the state that it was decided on
 * @param time the latest time that it gives out
 */
record LogEntry(
    long base,
    long time,
    ListMultimap<String, Commit> commits,
    List<Receipt> receipts,
    @Nullable Amendment amendment) {
  private static final int VERSION = 1;
  private static final int END = 0;
  private static final int COMMIT = 1;
  private static final int RECEIPT = 2;
  private static final int AMENDMENT = 3;
  private static final int BEFORE = 1;
  private static final int AFTER = 2;

  static LogEntry read(ByteBuffer in) {
    if (in.get() != VERSION) {
      throw new DatabaseException(
          DatabaseException.Reason.UNKNOWN_FORMAT,
          "the cluster's log has a newer format; use a newer Tendril");
    }
    long base = in.getLong();
    ListMultimap<String, Commit> commits = ArrayListMultimap.create(1, 16);
    List<Receipt> receipts = new ArrayList<>();
    Amendment amendment = null;
    for (int part = in.get(); part != END; part = in.get()) {
      switch (part) {
        case COMMIT -> commits.put(Bytes.getString(in), readCommit(in));
        case RECEIPT -> receipts.add(Receipt.read(in));
        case AMENDMENT ->
            amendment =
                new Amendment(
                    Amendment.Kind.valueOf(Bytes.getString(in)),
                    Bytes.getString(in),
                    Bytes.getString(in),
                    Bytes.getString(in));
        default -> throw new IllegalStateException("an entry has an unknown part " + part);
      }
    }
    return new LogEntry(base, in.getLong(), commits, receipts, amendment);
  }

  private static Commit readCommit(ByteBuffer in) {
    long time = in.getLong();
    List<Change> changes = new ArrayList<>();
    for (int left = Bytes.getVarint(in); left > 0; left--) {
      int sides = in.get();
      changes.add(
          new Change(
              (sides & BEFORE) == 0 ? null : readFact(in),
              (sides & AFTER) == 0 ? null : readFact(in)));
    }
    return new Commit(time, changes);
  }

  private static Fact readFact(ByteBuffer in) {
    return RowFormat.fact(in.getLong(), Bytes.getString(in), in);
  }

  /** An entry being written. */
  static final class Draft {
    private final Bytes out = new Bytes();
    private final Map<String, Receipt> receipts = new HashMap<>();

    Draft(long base) {
      out.putByte(VERSION).putLong(base);
    }

    int size() {
      return out.size();
    }

    /** Adds all of one request's commits, or none. */
    void add(String environment, List<Commit> commits) {
      Bytes part = new Bytes();
      for (Commit commit : commits) {
        part.putByte(COMMIT)
            .putString(environment)
            .putLong(commit.time())
            .putVarint(commit.changes().size());
        commit.changes().forEach(change -> put(change, part));
      }
      out.put(part.toArray());
    }

    void add(Receipt receipt) {
      receipt.putInto(out.putByte(RECEIPT));
      receipts.put(receipt.id().sender(), receipt);
    }

    void add(Amendment amendment) {
      out.putByte(AMENDMENT)
          .putString(amendment.kind().name())
          .putString(amendment.scope())
          .putString(amendment.key())
          .putString(amendment.text());
    }

    @Nullable Receipt latestOf(String sender) {
      return receipts.get(sender);
    }

    byte[] finish(long time) {
      return out.putByte(END).putLong(time).toArray();
    }

    private static void put(Change change, Bytes part) {
      part.putByte((change.before() == null ? 0 : BEFORE) | (change.after() == null ? 0 : AFTER));
      for (Fact fact : new @Nullable Fact[] {change.before(), change.after()}) {
        if (fact != null) {
          part.putLong(fact.record()).putString(fact.key()).put(RowFormat.recordPayload(fact));
        }
      }
      if (part.size() > Replica.COMMIT_BYTES) {
        throw new DatabaseException(
            DatabaseException.Reason.LIMIT,
            "a commit in a cluster may take %d MiB; split it up"
                .formatted(Replica.COMMIT_BYTES >> 20));
      }
    }
  }
}
