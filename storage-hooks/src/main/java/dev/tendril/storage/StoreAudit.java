package dev.tendril.storage;

import com.google.common.base.Ascii;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.stream.Stream;

/** Holds one environment's two orders against each other, and says how to mend what differs. */
final class StoreAudit {
  /** Above any that a commit gives. */
  private static final int FIRST_RESTORED_ORDINAL = 1 << 30;

  private static final long PRESENT = Long.MAX_VALUE;
  private static final List<Family> MIRRORS = List.of(Family.LINKS, Family.VALUES);

  private final RowFormat rows;
  private final KeyCatalog keys;
  private final Store.Moment moment;
  private final long horizon;
  private final Findings findings;
  private final Set<String> unlistedKeys = new HashSet<>();
  private int nextOrdinal = FIRST_RESTORED_ORDINAL;

  interface Findings {
    void add(String problem, Consumer<Store.Batch> fix);
  }

  StoreAudit(LiveState state, Store.Moment moment, long horizon, Findings findings) {
    rows = state.store.rows;
    keys = state.keys;
    this.moment = moment;
    this.horizon = horizon;
    this.findings = findings;
  }

  /** Also gives {@code present} each present fact of the by-record order. */
  void run(Consumer<Fact> present) {
    compare(false, present);
    compare(true, fact -> {});
  }

  static String describe(Fact fact) {
    return "%s -%s-> %s"
        .formatted(fact.record(), fact.key(), Ascii.truncate(fact.value().toString(), 60, "..."));
  }

  private void compare(boolean past, Consumer<Fact> taker) {
    RowTally tally = new RowTally();
    forEachFact(
        past,
        (fact, removed) -> {
          tally.expect(mirrorHash(fact, removed));
          checkListed(fact);
          taker.accept(fact);
        });
    for (Family family : MIRRORS) {
      forEachRow(
          family,
          past,
          (row, payload, removed) -> tally.meet(RowTally.hash(family, at(row, removed), payload)));
    }
    if (!tally.isBalanced()) {
      lookUpDoubted(past, tally);
    }
  }

  private void lookUpDoubted(boolean past, RowTally tally) {
    forEachFact(
        past,
        (fact, removed) -> {
          if (tally.doubts(mirrorHash(fact, removed))) {
            checkMirror(fact, removed);
          }
        });
    for (Family family : MIRRORS) {
      forEachRow(
          family,
          past,
          (row, payload, removed) -> {
            if (tally.doubts(RowTally.hash(family, at(row, removed), payload))) {
              checkOriginal(family, row, payload, removed);
            }
          });
    }
  }

  private long mirrorHash(Fact fact, long removed) {
    return RowTally.hash(
        RowFormat.reverseFamily(fact),
        at(rows.reverseRow(fact), removed),
        RowFormat.reversePayload(fact));
  }

  private void checkMirror(Fact fact, long removed) {
    Family family = at(RowFormat.reverseFamily(fact), removed);
    byte[] row = at(rows.reverseRow(fact), removed);
    byte[] expected = RowFormat.reversePayload(fact);
    byte[] found = moment.get(family, row);
    if (found == null && removed == PRESENT && wasRemoved(fact)) {
      findings.add(
          describe(fact) + " was removed, but is still in records",
          batch -> batch.delete(Family.RECORDS, recordRow(fact)));
    } else if (!Arrays.equals(found, expected)) {
      findings.add(
          describe(fact)
              + (found == null ? " is missing from " : " differs in ")
              + family.storedName,
          batch -> batch.put(family, row, expected));
    }
  }

  private void checkListed(Fact fact) {
    if (!keys.lists(fact) && unlistedKeys.add(fact.value().isLink() + fact.key())) {
      findings.add(
          "the catalog lacks the key '" + fact.key() + "'",
          batch -> keys.append(Stream.of(fact), batch));
    }
  }

  private void checkOriginal(Family family, byte[] row, byte[] payload, long removed) {
    Fact fact = RowFormat.mirroredFact(family, row, payload, nextOrdinal);
    byte[] original = recordRow(fact);
    if (moment.get(at(Family.RECORDS, removed), at(original, removed)) != null) {
      return;
    }
    nextOrdinal++;
    // Unless the history says that it was removed, this row is the last copy of the fact.
    boolean stale = removed == PRESENT && wasRemoved(fact);
    findings.add(
        describe(fact)
            + (stale ? " was removed, but is still in " : " is only in ")
            + at(family, removed).storedName,
        stale
            ? batch -> batch.delete(family, row)
            : batch ->
                batch.put(
                    at(Family.RECORDS, removed),
                    at(original, removed),
                    RowFormat.recordPayload(fact)));
  }

  private boolean wasRemoved(Fact fact) {
    return !moment.scan(
        Family.RECORD_HISTORY,
        recordRow(fact),
        old -> RowFormat.added(old.payload()) != fact.added());
  }

  private byte[] recordRow(Fact fact) {
    return rows.recordRow(fact.record(), fact.key(), fact.value());
  }

  private interface RowVisitor {
    void visit(byte[] presentRow, byte[] payload, long removed);
  }

  private void forEachFact(boolean past, ObjLongConsumer<Fact> visitor) {
    forEachRow(
        Family.RECORDS,
        past,
        (row, payload, removed) -> visitor.accept(RowFormat.fact(row, payload), removed));
  }

  private void forEachRow(Family present, boolean past, RowVisitor visitor) {
    moment.scan(
        past ? present.history() : present,
        rows.prefix().toArray(),
        row -> {
          byte[] key = row.key();
          if (!past) {
            visitor.visit(key, row.payload(), PRESENT);
          } else if (RowFormat.removed(key) > horizon) {
            visitor.visit(RowFormat.presentRow(key), row.payload(), RowFormat.removed(key));
          }
          return true;
        });
  }

  private static Family at(Family family, long removed) {
    return removed == PRESENT ? family : family.history();
  }

  private static byte[] at(byte[] row, long removed) {
    return removed == PRESENT ? row : RowFormat.historyRow(row, removed);
  }
}
