package dev.tendril.storage;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.rocksdb.AbstractNativeReference;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.Cache;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.CompactRangeOptions;
import org.rocksdb.CompressionType;
import org.rocksdb.DBOptions;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.WALRecoveryMode;
import org.rocksdb.WriteOptions;

/** How RocksDB is tuned, and the owner of the native objects that say so. */
final class StoreOptions implements AutoCloseable {
  private static final long WRITE_BUFFER_BYTES = 256L << 20;

  private final List<AbstractNativeReference> owned = new ArrayList<>();
  private final Map<Family, ColumnFamilyOptions> families = new EnumMap<>(Family.class);
  private final boolean isReplica;
  private final Cache blockCache;
  private final BloomFilter bloom = own(new BloomFilter(10));

  final WriteOptions synced = own(new WriteOptions()).setSync(true);

  final WriteOptions unsynced = own(new WriteOptions());
  final ReadOptions plainRead = own(new ReadOptions());

  StoreOptions(long blockCacheBytes, boolean isReplica) {
    this.isReplica = isReplica;
    blockCache = own(new LRUCache(blockCacheBytes));
  }

  DBOptions database(boolean create) {
    return own(new DBOptions())
        .setCreateIfMissing(create)
        .setCreateMissingColumnFamilies(create)
        // The default would open quietly after damage in mid-log, with the later commits gone.
        // A replica wants just that, since the cluster's log has them.
        .setWalRecoveryMode(
            isReplica
                ? WALRecoveryMode.PointInTimeRecovery
                : WALRecoveryMode.TolerateCorruptedTailRecords)
        .setDbWriteBufferSize(WRITE_BUFFER_BYTES)
        .setMaxTotalWalSize(WRITE_BUFFER_BYTES)
        .setMaxBackgroundJobs(Math.max(2, Runtime.getRuntime().availableProcessors() / 2))
        // Recovery reopens the store instead, and rebuilds what rests on it.
        .setMaxBgErrorResumeCount(0)
        // It lists every merge, and by default starts over only at a gigabyte.
        .setMaxManifestFileSize(4L << 20)
        .setMaxOpenFiles(2048)
        .setInfoLogLevel(InfoLogLevel.WARN_LEVEL)
        .setKeepLogFileNum(3);
  }

  CompactRangeOptions merging() {
    return own(new CompactRangeOptions())
        .setExclusiveManualCompaction(false)
        .setBottommostLevelCompaction(
            CompactRangeOptions.BottommostLevelCompaction.kForceOptimized);
  }

  Options segments(Family family) {
    try (DBOptions defaults = new DBOptions()) {
      return new Options(defaults, family(family));
    }
  }

  synchronized ColumnFamilyOptions family(Family family) {
    return families.computeIfAbsent(family, this::tune);
  }

  private ColumnFamilyOptions tune(Family family) {
    ColumnFamilyOptions options =
        own(new ColumnFamilyOptions())
            .setCompressionType(CompressionType.LZ4_COMPRESSION)
            .setTableFormatConfig(
                new BlockBasedTableConfig()
                    .setBlockCache(blockCache)
                    .setFilterPolicy(bloom)
                    // Only this family is ever asked for a whole key.
                    .setWholeKeyFiltering(family == Family.RECORDS));
    if (family.startsWithRecord) {
      options
          .useFixedLengthPrefixExtractor(RowFormat.RECORD_PREFIX_BYTES)
          .setMemtablePrefixBloomSizeRatio(0.02);
    }
    return options;
  }

  @Override
  public void close() {
    owned.forEach(AbstractNativeReference::close);
  }

  private <T extends AbstractNativeReference> T own(T reference) {
    owned.add(reference);
    return reference;
  }
}
