package dev.tendril.client;

import dev.tendril.thrift.CompactOptions;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;

/**
 * Looking after the whole database, while it is in use. For admins. Give the client a long
 * time-out.
 */
public final class Upkeep {
  /**
   * What a compaction did.
   *
   * @param horizon the earliest time that can be read, if history has ever been pruned
   * @param notRepacked the environments whose index the heap had no room to repack
   */
  public record Compacted(
      long diskBytesBefore,
      long diskBytesAfter,
      long prunedFacts,
      OptionalLong horizon,
      List<String> notRepacked) {}

  /** How many problems stand, the first 100 of them, and up to 100 that a repair removed. */
  public record Checked(long count, List<String> problems, List<String> mended) {}

  private final Operations operations;

  Upkeep(Operations operations) {
    this.operations = operations;
  }

  /** Merges segments and repacks the indexes. All history is kept. */
  public Compacted compact() {
    return compact(new CompactOptions());
  }

  /** Also drops, for good, the history that is older than this, in whole seconds. */
  public Compacted compact(Duration keepHistory) {
    return compact(new CompactOptions().setKeepHistorySeconds(keepHistory.toSeconds()));
  }

  private Compacted compact(CompactOptions options) {
    var report = operations.callOnce(server -> server.compact(options));
    return new Compacted(
        report.getDiskBytesBefore(),
        report.getDiskBytesAfter(),
        report.getPrunedFacts(),
        report.isSetHorizon() ? OptionalLong.of(report.getHorizon()) : OptionalLong.empty(),
        report.getNotRepacked());
  }

  /**
   * Compares all that is stored and derived. With {@code repair}, rebuilds what disagrees and
   * checks again.
   */
  public Checked check(boolean repair) {
    var report = operations.callOnce(server -> server.check(repair));
    return new Checked(report.getCount(), report.getProblems(), report.getMended());
  }

  /**
   * Writes a backup to a new or empty folder on the server's machine, and returns its size in
   * bytes.
   */
  public long backup(String absoluteFolder) {
    return operations.callOnce(server -> server.backup(absoluteFolder));
  }
}
