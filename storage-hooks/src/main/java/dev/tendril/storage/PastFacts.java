package dev.tendril.storage;

import dev.tendril.graph.Direction;
import dev.tendril.graph.Links;
import dev.tendril.graph.Page;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An environment at a past time, from the store. A read costs the history of its own record. */
final class PastFacts implements Facts {
  private final PresentFacts present;
  private final FactStore store;
  final long time;

  PastFacts(PresentFacts present, long time) {
    this.present = present;
    this.store = present.state.store;
    this.time = time;
  }

  @Override
  public @Nullable Fact fact(long record, String key, Value value) {
    List<Fact> facts =
        store.factsAt(KeyRange.startingWith(store.rows.recordRow(record, key, value)), time);
    return facts.isEmpty() ? null : facts.get(0);
  }

  @Override
  public List<Fact> facts(long record, @Nullable String key) {
    return store.factsAt(store.range(record, key), time);
  }

  @Override
  public Links links(long record, Direction direction, Page page) {
    List<byte[]> rows = new ArrayList<>();
    byte[] after = startOf(page, record, direction);
    store.scanAt(
        direction == Direction.IN ? Family.LINKS : Family.RECORDS,
        store.range(record, page.key()).from(after),
        time,
        page.limit(),
        (row, payload) ->
            (direction == Direction.IN || RowFormat.holdsLink(row))
                && !Arrays.equals(row, after)
                && rows.add(row));
    rows.sort(Arrays::compareUnsigned);

    Links.Builder links = new Links.Builder();
    for (int i = 0; i < rows.size() && links.count() < page.limit(); i++) {
      byte[] row = rows.get(i);
      if (i == 0 || !Arrays.equals(row, rows.get(i - 1))) {
        links.add(RowFormat.keyAfterRecord(row), RowFormat.lastRecord(row));
      }
    }
    return links.build();
  }

  @Override
  public boolean scan(String key, ValueRange range, ValueVisitor visitor) {
    return new KeyScan(present, time, key, range, visitor).run(this);
  }

  @Override
  public List<Event> history(long record, @Nullable String key) {
    return store.history(record, key, time, present.state.horizon);
  }

  @Override
  public LongSet inventory() {
    return store.inventory(time);
  }

  @Override
  public Set<String> keys() {
    return present.keys();
  }

  @Override
  public PresentFacts published() {
    return present;
  }

  /** The row of the link that the page starts after, or a key before all rows. */
  private byte[] startOf(Page page, long record, Direction direction) {
    String key = page.afterKey();
    if (key == null) {
      return new byte[0];
    }
    return direction == Direction.IN
        ? store.rows.linkRow(record, key, page.afterRecord())
        : store.rows.recordRow(record, key, Value.link(page.afterRecord()));
  }
}
