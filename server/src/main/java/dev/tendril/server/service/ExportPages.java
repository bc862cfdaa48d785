package dev.tendril.server.service;

import dev.tendril.query.Query;
import dev.tendril.storage.Event;
import dev.tendril.thrift.ExportPage;
import dev.tendril.thrift.Value;
import dev.tendril.thrift.Write;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Cuts an environment into pages of whole records. */
final class ExportPages {
  private static final int RECORDS = 2000;
  private static final long ENOUGH_BYTES = 8 << 20;
  private static final int BYTES_PER_VALUE = 50;

  private ExportPages() {}

  static ExportPage read(Query query, long firstRecord, Predicate<String> wantedKeys) {
    ExportPage page = new ExportPage().setWrites(new ArrayList<>());
    long[] records = query.view().recordsFrom(firstRecord, RECORDS + 1);
    long bytes = 0;
    for (int i = 0; i < records.length; i++) {
      if (i == RECORDS || bytes > ENOUGH_BYTES) {
        return page.setNextRecord(records[i]);
      }
      for (Write write : writesOf(query, records[i], wantedKeys)) {
        page.addToWrites(write);
        bytes += size(write.getValue());
        bytes +=
            write.isSetProperties()
                ? write.getProperties().values().stream().mapToLong(ExportPages::size).sum()
                : 0;
      }
    }
    return page;
  }

  static List<Write> writesOf(Query query, long record, Predicate<String> wantedKeys) {
    List<Event> wanted =
        query.view().contents(record).stream()
            .filter(addition -> wantedKeys.test(addition.key()))
            .toList();
    query.count(wanted.stream().map(Event::value).toList());
    return wanted.stream().map(Wire::export).toList();
  }

  private static long size(Value value) {
    return (long) BYTES_PER_VALUE
        + (value.getFieldValue() instanceof String text ? text.length() : 0);
  }
}
