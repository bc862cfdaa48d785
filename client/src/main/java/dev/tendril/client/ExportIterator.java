package dev.tendril.client;

import dev.tendril.thrift.ExportPage;
import dev.tendril.thrift.ReadOptions;
import dev.tendril.thrift.Write;
import java.util.Collections;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;

/** Fetches the pages of an export as they are needed. */
final class ExportIterator implements Iterator<Entry> {
  private final TendrilClient client;
  private final ReadOptions options;
  private Iterator<Write> writes = Collections.emptyIterator();
  private ExportPage page = new ExportPage().setNextRecord(Long.MIN_VALUE);

  ExportIterator(TendrilClient client, ReadOptions options) {
    this.client = client;
    this.options = options;
  }

  @Override
  public boolean hasNext() {
    while (!writes.hasNext() && page.isSetNextRecord()) {
      page = client.call(server -> server.exportPage(page.getNextRecord(), options));
      writes = page.getWrites().iterator();
    }
    return writes.hasNext();
  }

  @Override
  public Entry next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return entry(writes.next());
  }

  static Entry entry(Write write) {
    Map<String, Object> properties =
        write.isSetProperties()
            ? WireValues.convert(write.getProperties(), WireValues::decode)
            : Map.of();
    return new Entry(
        write.getRecord(), write.getKey(), WireValues.decode(write.getValue()), properties);
  }
}
