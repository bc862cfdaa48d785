package dev.tendril.storage;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.ObjLongConsumer;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;

/**
 * The benchmarks' way under the public API: bare RocksDB on a closed database's files, and the
 * pipeline without its index. It lives in this package so that none of that need be public.
 */
public final class StoreProbe implements AutoCloseable {
  private final StoreOptions options;
  private final List<ColumnFamilyHandle> handles = new ArrayList<>();
  private final RocksDB rocks;
  private final ReadOptions onePrefix;
  private final ReadOptions everything;
  private final RowFormat rows = new RowFormat(0);

  /** Opens the default environment of the database in {@code directory}, read-only. */
  public StoreProbe(Path directory, long blockCacheBytes) throws IOException {
    NativeLibrary.load();
    options = new StoreOptions(blockCacheBytes, false);
    onePrefix = new ReadOptions().setPrefixSameAsStart(true);
    everything = new ReadOptions().setTotalOrderSeek(true).setFillCache(false);
    List<ColumnFamilyDescriptor> families = new ArrayList<>();
    for (Family family : List.of(Family.METADATA, Family.LINKS, Family.RECORDS)) {
      byte[] name = family.storedName.getBytes(StandardCharsets.UTF_8);
      families.add(new ColumnFamilyDescriptor(name, options.family(family)));
    }
    try {
      rocks =
          RocksDB.openReadOnly(
              options.database(false), directory.resolve("store").toString(), families, handles);
    } catch (RocksDBException e) {
      throw new IOException(e);
    }
  }

  /** One seek in the by-target order, then the row keys of that target. */
  public void seek(long target, ObjLongConsumer<String> links) {
    try (RocksIterator row = rocks.newIterator(handles.get(1), onePrefix)) {
      for (row.seek(rows.prefix(target).toArray()); row.isValid(); row.next()) {
        byte[] key = row.key();
        links.accept(RowFormat.keyAfterRecord(key), RowFormat.lastRecord(key));
      }
    }
  }

  /** A trace with no reverse order at all: reads every record. */
  public void scanRecords(long target, ObjLongConsumer<String> links) {
    try (RocksIterator row = rocks.newIterator(handles.get(2), everything)) {
      for (row.seekToFirst(); row.isValid(); row.next()) {
        byte[] key = row.key();
        if (RowFormat.holdsLink(key) && RowFormat.lastRecord(key) == target) {
          links.accept(RowFormat.keyAfterRecord(key), RowFormat.firstRecord(key));
        }
      }
    }
  }

  /** Fetches the row key of every link and does nothing with it. Returns how many there were. */
  public long scanLinks() {
    long count = 0;
    try (RocksIterator row = rocks.newIterator(handles.get(1), everything)) {
      for (row.seekToFirst(); row.isValid(); row.next()) {
        count += Integer.signum(row.key().length);
      }
    }
    return count;
  }

  @Override
  public void close() {
    handles.forEach(ColumnFamilyHandle::close);
    rocks.close();
    onePrefix.close();
    everything.close();
    options.close();
  }

  /** Rebuilds the environment's index as a start does, and returns its number of links. */
  public static long rebuild(Environment environment) {
    environment.rebuild();
    try (var graph = environment.state().index.snapshot()) {
      return graph.linkCount();
    }
  }

  /** Options under which commits skip the index hook whenever {@code skip} says so. */
  public static Database.Options skippingIndex(BooleanSupplier skip) {
    Hook optional =
        (commit, graph) -> {
          if (!skip.getAsBoolean()) {
            Hook.GRAPH_INDEX.apply(commit, graph);
          }
        };
    return new Database.Options()
        .withHooks(
            hooks -> hooks.stream().map(h -> h.equals(Hook.GRAPH_INDEX) ? optional : h).toList());
  }
}
