package dev.tendril.exporter;

import com.google.common.collect.ImmutableMap;
import dev.tendril.client.Entry;
import dev.tendril.client.Link;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;

/** One format's way of writing a record at a time. */
interface RecordWriter {
  /** {@code entries} is empty for a record that is only linked to. */
  void write(long record, List<Entry> entries) throws IOException;

  void finish() throws IOException;

  default Map<String, Long> writeAll(Iterable<Entry> all, Collection<Long> included)
      throws IOException {
    LongSet written = new LongOpenHashSet();
    LongSet targets = new LongOpenHashSet(included);
    long links = 0;
    List<Entry> entries = new ArrayList<>();
    for (Entry entry : all) {
      if (!entries.isEmpty() && entries.get(0).record() != entry.record()) {
        write(entries.get(0).record(), entries);
        entries.clear();
      }
      entries.add(entry);
      written.add(entry.record());
      if (entry.value() instanceof Link link) {
        targets.add(link.target());
        links++;
      }
    }
    if (!entries.isEmpty()) {
      write(entries.get(0).record(), entries);
    }
    for (long target : targets.longStream().sorted().toArray()) {
      if (written.add(target)) {
        write(target, List.of());
      }
    }
    finish();
    return ImmutableMap.of("records", (long) written.size(), "links", links);
  }
}
