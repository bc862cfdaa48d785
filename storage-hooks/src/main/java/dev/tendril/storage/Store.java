package dev.tendril.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tendril.storage.DatabaseException.Reason;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.FlushOptions;
import org.rocksdb.IngestExternalFileOptions;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.Slice;
import org.rocksdb.Snapshot;
import org.rocksdb.WriteBatch;

/**
 * Ordered rows of bytes on disk, in RocksDB. Thread-safe.
 *
 * <p>No native handle leaves this class, and every call holds a gate that {@link #close} waits for,
 * because touching a closed handle crashes the JVM.
 */
final class Store implements AutoCloseable {
  /** Receives the rows of a scan. */
  interface Visitor {
    /** Returns whether to go on. {@code row} is only good during the call. */
    boolean visit(Row row);
  }

  final Path directory;

  private final StoreOptions options;
  private final RocksDB rocks;
  private final List<ColumnFamilyHandle> families = new ArrayList<>();
  private final ReentrantReadWriteLock gate = new ReentrantReadWriteLock();
  private final LongAdder reads = new LongAdder();
  private boolean closed;

  Store(Path directory, boolean create, long blockCacheBytes) throws IOException {
    this.directory = directory;
    NativeLibrary.load();
    options = new StoreOptions(blockCacheBytes);
    List<ColumnFamilyDescriptor> descriptors = new ArrayList<>();
    for (Family family : Family.values()) {
      descriptors.add(
          new ColumnFamilyDescriptor(family.storedName.getBytes(UTF_8), options.family(family)));
    }
    try {
      rocks = RocksDB.open(options.database(create), directory.toString(), descriptors, families);
    } catch (RocksDBException e) {
      options.close();
      throw new IOException(e.getMessage(), e);
    }
  }

  byte @Nullable [] get(Family family, byte[] key) {
    enter();
    try {
      reads.increment();
      return rocks.get(handle(family), key);
    } catch (RocksDBException e) {
      throw failure("read", e);
    } finally {
      leave();
    }
  }

  /** Visits the rows that start with {@code prefix}, in order. */
  void scan(Family family, byte[] prefix, Visitor visitor) {
    scan(family, KeyRange.startingWith(prefix), visitor);
  }

  /** Returns false if the visitor stopped it. */
  boolean scan(Family family, KeyRange range, Visitor visitor) {
    return scan(family, range, null, visitor);
  }

  /** Scans each of the families as they all stood at one moment. */
  void scanTogether(List<Family> scanned, byte[] prefix, Function<Family, Visitor> visitors) {
    enter();
    try {
      Snapshot moment = rocks.getSnapshot();
      try {
        scanned.forEach(
            family -> scan(family, KeyRange.startingWith(prefix), moment, visitors.apply(family)));
      } finally {
        rocks.releaseSnapshot(moment);
      }
    } finally {
      leave();
    }
  }

  private boolean scan(Family family, KeyRange range, @Nullable Snapshot moment, Visitor visitor) {
    if (range.isEmpty()) {
      return true;
    }
    enter();
    boolean oneRecord = family.startsWithRecord && range.isWithinOneRecord();
    long rows = 1;
    try (Slice end = new Slice(range.end);
        ReadOptions read =
            new ReadOptions()
                .setSnapshot(moment)
                .setIterateUpperBound(end)
                .setPrefixSameAsStart(oneRecord)
                .setTotalOrderSeek(!oneRecord)
                .setFillCache(!range.isWholeEnvironment());
        RocksIterator iterator = rocks.newIterator(handle(family), read)) {
      Row row = new Row(iterator);
      for (iterator.seek(range.start); iterator.isValid() && visitor.visit(row); iterator.next()) {
        rows++;
      }
      // A failed iterator looks like the end of the data.
      iterator.status();
      return !iterator.isValid();
    } catch (RocksDBException e) {
      throw failure("read", e);
    } finally {
      reads.add(rows);
      leave();
    }
  }

  /** Stores all that {@code writes} puts in the batch, or none, and syncs it to the disk. */
  void write(Consumer<Batch> writes) {
    enter();
    try (WriteBatch batch = new WriteBatch()) {
      writes.accept(new Batch(batch));
      rocks.write(options.synced, batch);
    } catch (RocksDBException e) {
      throw failure("write", e);
    } finally {
      leave();
    }
  }

  /** Options for writing a family's segments outside the store. The caller closes them. */
  Options segmentOptions(Family family) {
    enter();
    try {
      return options.segments(family);
    } finally {
      leave();
    }
  }

  /** Moves a sorted segment file into a family, durably. */
  void ingest(Family family, Path file) {
    enter();
    try (IngestExternalFileOptions move =
        new IngestExternalFileOptions().setMoveFiles(true).setWriteGlobalSeqno(false)) {
      rocks.ingestExternalFile(handle(family), List.of(file.toString()), move);
    } catch (RocksDBException e) {
      throw failure("take in " + file, e);
    } finally {
      leave();
    }
  }

  /** Moves the memory buffers into segments, so that the next start has no log to replay. */
  void flush() {
    enter();
    try (FlushOptions wait = new FlushOptions().setWaitForFlush(true).setAllowWriteStall(true)) {
      rocks.flush(wait, families);
    } catch (RocksDBException e) {
      throw failure("flush", e);
    } finally {
      leave();
    }
  }

  /** Merges every family's segments, dropping what deletions left behind. */
  void compact() {
    enter();
    try {
      for (ColumnFamilyHandle family : families) {
        rocks.compactRange(family);
      }
    } catch (RocksDBException e) {
      throw failure("compact", e);
    } finally {
      leave();
    }
  }

  /** Seeks made and rows read since opening. */
  long reads() {
    return reads.sum();
  }

  @Override
  public void close() {
    gate.writeLock().lock();
    try {
      if (!closed) {
        closed = true;
        families.forEach(ColumnFamilyHandle::close);
        rocks.closeE();
      }
    } catch (RocksDBException e) {
      throw failure("close", e);
    } finally {
      options.close();
      gate.writeLock().unlock();
    }
  }

  @SuppressWarnings("EnumOrdinal") // The handles were opened in this order.
  private ColumnFamilyHandle handle(Family family) {
    return families.get(family.ordinal());
  }

  private void enter() {
    gate.readLock().lock();
    if (closed) {
      leave();
      throw DatabaseException.closed();
    }
  }

  private void leave() {
    gate.readLock().unlock();
  }

  private static DatabaseException failure(String action, RocksDBException cause) {
    return new DatabaseException(
        Reason.FAILED, "the store failed to " + action + ": " + cause.getMessage(), cause);
  }

  /** The row that a scan is on. Each call copies its bytes out of native memory. */
  static final class Row {
    private final RocksIterator iterator;

    private Row(RocksIterator iterator) {
      this.iterator = iterator;
    }

    byte[] key() {
      return iterator.key();
    }

    byte[] payload() {
      return iterator.value();
    }
  }

  /** Writes that reach the disk together. */
  final class Batch {
    private final WriteBatch batch;

    private Batch(WriteBatch batch) {
      this.batch = batch;
    }

    void put(Family family, byte[] key, byte[] payload) {
      try {
        batch.put(handle(family), key, payload);
      } catch (RocksDBException e) {
        throw failure("write", e);
      }
    }

    void delete(Family family, byte[] key) {
      try {
        batch.delete(handle(family), key);
      } catch (RocksDBException e) {
        throw failure("write", e);
      }
    }
  }
}
