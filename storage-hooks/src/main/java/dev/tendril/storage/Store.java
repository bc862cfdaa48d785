package dev.tendril.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.tendril.storage.DatabaseException.Reason;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rocksdb.Checkpoint;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.CompactRangeOptions;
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
 * <p>No handle of the open store leaves this class, and every call holds a gate that {@link #close}
 * waits for, because touching a closed handle crashes the JVM.
 */
final class Store implements AutoCloseable {
  /** Receives the rows of a scan. */
  interface Visitor {
    /** Returns whether to go on. {@code row} is only good during the call. */
    boolean visit(Row row);
  }

  private static final int ROWS_BETWEEN_LOOKS = 1024;
  private static final int SHUTTING_SECONDS = 10;

  final Path directory;

  private final StoreOptions options;
  private final CompactRangeOptions merging;
  private final List<ColumnFamilyHandle> families = new ArrayList<>();
  private final ReentrantReadWriteLock gate = new ReentrantReadWriteLock();
  private final LongAdder reads = new LongAdder();
  private final AtomicBoolean isReleased = new AtomicBoolean();
  private RocksDB rocks;
  private boolean closed;

  /** Why writes are refused, from a failed one until {@link #reopen}. */
  private volatile @Nullable String failure;

  /** Long reads give up while this is set, so that the gate can be shut. */
  private volatile boolean isShutting;

  Store(Path directory, boolean create, long blockCacheBytes, boolean isReplica)
      throws IOException {
    this.directory = directory;
    NativeLibrary.load();
    options = new StoreOptions(blockCacheBytes, isReplica);
    merging = options.merging();
    try {
      rocks = RocksDB.open(options.database(create), directory.toString(), descriptors(), families);
    } catch (RocksDBException e) {
      options.close();
      throw new IOException(StoreFailures.ofOpening(e, directory, filesEnding(".log")), e);
    }
  }

  byte @Nullable [] get(Family family, byte[] key) {
    return get(family, key, options.plainRead);
  }

  private byte @Nullable [] get(Family family, byte[] key, ReadOptions read) {
    enter();
    try {
      reads.increment();
      return rocks.get(handle(family), read, key);
    } catch (RocksDBException e) {
      throw StoreFailures.of("read", e);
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

  /** The store as it stands now. Close it on this thread. */
  Moment moment() {
    enter();
    return new Moment();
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
        if (++rows % ROWS_BETWEEN_LOOKS == 0 && isShutting) {
          throw new DatabaseException(Reason.UNAVAILABLE, "the store is closing; try again");
        }
      }
      // A failed iterator looks like the end of the data.
      iterator.status();
      return !iterator.isValid();
    } catch (RocksDBException e) {
      throw StoreFailures.of("read", e);
    } finally {
      reads.add(rows);
      leave();
    }
  }

  /** Stores all that {@code writes} puts in the batch, or none, and syncs it to the disk. */
  void write(Consumer<Batch> writes) {
    write(true, writes);
  }

  void write(boolean sync, Consumer<Batch> writes) {
    enter();
    try (WriteBatch batch = new WriteBatch()) {
      checkWritable();
      writes.accept(new Batch(batch));
      rocks.write(sync ? options.synced : options.unsynced, batch);
    } catch (RocksDBException e) {
      noteFailure(e.getMessage());
      throw StoreFailures.of("write", e);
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
    run(
        "take in " + file,
        () -> {
          checkWritable();
          try (IngestExternalFileOptions move =
              new IngestExternalFileOptions().setMoveFiles(true).setWriteGlobalSeqno(false)) {
            rocks.ingestExternalFile(handle(family), List.of(file.toString()), move);
          }
        });
  }

  /** Moves the memory buffers into segments, so that the next start has no log to replay. */
  void flush() {
    run(
        "flush",
        () -> {
          checkWritable();
          try (FlushOptions wait =
              new FlushOptions().setWaitForFlush(true).setAllowWriteStall(true)) {
            rocks.flush(wait, families);
          }
        });
  }

  /** Merges every family's segments, dropping what deletions left behind. */
  void compact() {
    run(
        "compact",
        () -> {
          checkWritable();
          for (ColumnFamilyHandle family : families) {
            rocks.compactRange(family, null, null, merging);
          }
        });
  }

  void verifyChecksums() {
    run("verify its checksums", () -> rocks.verifyChecksum());
  }

  /** Links the store's files into a new folder. */
  void checkpoint(Path folder) {
    run(
        "make a checkpoint",
        () -> {
          try (Checkpoint checkpoint = Checkpoint.create(rocks)) {
            checkpoint.createCheckpoint(folder.toString());
          }
        });
  }

  /** The size of the files whose names end so. */
  long bytesOf(String suffix) {
    return filesEnding(suffix).mapToLong(File::length).sum();
  }

  boolean hasFailed() {
    return failure != null;
  }

  void noteFailure(@Nullable String cause) {
    failure = String.valueOf(cause);
  }

  /**
   * Closes the store and opens it again, for reading alone if it still cannot be written. Runs
   * {@code first} once no call is under way, and {@code whileClosed} in between. Answers whether it
   * takes writes.
   */
  boolean reopen(Runnable first, Runnable whileClosed) {
    setShutting(true);
    boolean locked =
        Uninterruptibles.tryLockUninterruptibly(
            gate.writeLock(), SHUTTING_SECONDS, TimeUnit.SECONDS);
    setShutting(false);
    if (!locked) {
      return false;
    }
    try {
      first.run();
      if (!closed) {
        closed = true;
        families.forEach(ColumnFamilyHandle::close);
        families.clear();
        // Not closeE, which would only report the failure that is known.
        rocks.close();
      }
      whileClosed.run();
      try {
        rocks =
            RocksDB.open(options.database(false), directory.toString(), descriptors(), families);
        failure = null;
      } catch (RocksDBException e) {
        noteFailure(StoreFailures.ofOpening(e, directory, filesEnding(".log")));
        rocks =
            RocksDB.openReadOnly(
                options.database(false), directory.toString(), descriptors(), families);
      }
      closed = false;
      return failure == null;
    } catch (RocksDBException e) {
      throw StoreFailures.of("reopen", e);
    } finally {
      gate.writeLock().unlock();
    }
  }

  /** Seeks made and rows read since opening. */
  long reads() {
    return reads.sum();
  }

  @Override
  public void close() {
    if (isReleased.getAndSet(true)) {
      return;
    }
    setShutting(true);
    gate.writeLock().lock();
    try {
      if (!closed) {
        closed = true;
        families.forEach(ColumnFamilyHandle::close);
        rocks.closeE();
      }
    } catch (RocksDBException e) {
      throw StoreFailures.of("close", e);
    } finally {
      options.close();
      gate.writeLock().unlock();
    }
  }

  @SuppressWarnings("EnumOrdinal") // The handles were opened in this order.
  private ColumnFamilyHandle handle(Family family) {
    return families.get(family.ordinal());
  }

  private List<ColumnFamilyDescriptor> descriptors() {
    return Arrays.stream(Family.values())
        .map(
            family ->
                new ColumnFamilyDescriptor(
                    family.storedName.getBytes(UTF_8), options.family(family)))
        .toList();
  }

  private Stream<File> filesEnding(String suffix) {
    File[] files = directory.toFile().listFiles((folder, name) -> name.endsWith(suffix));
    return files == null ? Stream.empty() : Arrays.stream(files);
  }

  private void setShutting(boolean shutting) {
    isShutting = shutting;
    merging.setCanceled(shutting);
  }

  private void checkWritable() {
    String cause = failure;
    if (cause != null) {
      throw new DatabaseException(
          Reason.UNAVAILABLE,
          "writes are refused until the disk takes them again; it failed with: " + cause);
    }
  }

  private interface NativeCall {
    void run() throws RocksDBException;
  }

  private void run(String action, NativeCall call) {
    enter();
    try {
      call.run();
    } catch (RocksDBException e) {
      throw StoreFailures.of(action, e);
    } finally {
      leave();
    }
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

  /** All families as they stood at one moment. It holds the gate. */
  final class Moment implements AutoCloseable {
    private final Snapshot snapshot = rocks.getSnapshot();
    private final ReadOptions read = new ReadOptions().setSnapshot(snapshot);

    private Moment() {}

    byte @Nullable [] get(Family family, byte[] key) {
      return Store.this.get(family, key, read);
    }

    /** Returns false if the visitor stopped it. */
    boolean scan(Family family, byte[] prefix, Visitor visitor) {
      return Store.this.scan(family, KeyRange.startingWith(prefix), snapshot, visitor);
    }

    @Override
    public void close() {
      read.close();
      rocks.releaseSnapshot(snapshot);
      leave();
    }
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
        throw StoreFailures.of("write", e);
      }
    }

    void delete(Family family, byte[] key) {
      try {
        batch.delete(handle(family), key);
      } catch (RocksDBException e) {
        throw StoreFailures.of("write", e);
      }
    }
  }
}
