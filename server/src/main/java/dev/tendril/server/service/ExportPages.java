package dev.tendril.server.service;

import dev.tendril.query.Query;
import dev.tendril.storage.Event;
import dev.tendril.storage.Value;
import dev.tendril.thrift.ExportPage;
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
      for (Event addition : query.view().contents(records[i])) {
        if (wantedKeys.test(addition.key())) {
          query.count(List.of(addition.value()));
          page.addToWrites(Wire.export(addition));
          bytes +=
              size(addition.value())
                  + addition.properties().values().stream().mapToLong(ExportPages::size).sum();
        }
      }
    }
    return page;
  }

  private static long size(Value value) {
    return (long) BYTES_PER_VALUE + (value.isText() ? value.asText().length() : 0);
  }
}
