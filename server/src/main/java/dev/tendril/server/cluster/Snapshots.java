package dev.tendril.server.cluster;

import com.google.common.io.MoreFiles;
import dev.tendril.storage.Durable;
import dev.tendril.storage.Replica;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.ratis.server.protocol.TermIndex;
import org.apache.ratis.server.storage.FileInfo;
import org.apache.ratis.server.storage.RaftStorage;
import org.apache.ratis.statemachine.SnapshotInfo;
import org.apache.ratis.statemachine.SnapshotRetentionPolicy;
import org.apache.ratis.statemachine.StateMachineStorage;
import org.apache.ratis.statemachine.impl.FileListSnapshotInfo;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Checkpoints of the store, which Ratis copies to a node that the log no longer reaches. Part of
 * the on-disk format.
 *
 * <pre>
 * cluster/GROUP/sm/TERM_INDEX_SEQUENCE/   the store with at least the log up to that index applied
 * </pre>
 */
final class Snapshots implements StateMachineStorage {
  private static final Pattern NAME = Pattern.compile("(\\d+)_(\\d+)_(\\d+)");

  /** The one before the latest may still be on its way to another node. */
  private static final int KEPT = 2;

  private final Replica replica;
  private @Nullable Path folder;
  private volatile @Nullable Path arriving;
  private volatile @Nullable SnapshotInfo latest;

  Snapshots(Replica replica) {
    this.replica = replica;
  }

  @Override
  public synchronized void init(RaftStorage storage) throws IOException {
    folder = Files.createDirectories(storage.getStorageDir().getStateMachineDir().toPath());
    // What was left of a snapshot that did not arrive whole.
    arriving = storage.getStorageDir().getTmpDir().toPath();
    Durable.delete(arriving);
    adoptLatest();
    if (latest == null && replica.sequence() > 0) {
      // What a founder held beforehand is in no entry. Its log starts after this, so none can do
      // without.
      take(TermIndex.valueOf(1, 1));
    }
  }

  /** Ratis does not sync the snapshot that it is about to put in place. */
  void syncArrived() throws IOException {
    try (Stream<Path> all = Files.walk(Objects.requireNonNull(arriving))) {
      for (Path path : all.toList()) {
        Durable.sync(path);
      }
    }
  }

  /** Ratis leaves behind each transfer that broke off. Only the latest can still be under way. */
  void dropBrokenTransfers() throws IOException {
    if (arriving != null && Files.exists(arriving)) {
      List<Path> all =
          MoreFiles.listFiles(arriving).stream()
              .sorted(Comparator.comparingLong(each -> each.toFile().lastModified()))
              .toList();
      for (Path old : all.subList(0, Math.max(0, all.size() - 1))) {
        Durable.delete(old);
      }
    }
  }

  @Override
  public @Nullable SnapshotInfo getLatestSnapshot() {
    return latest;
  }

  /** Makes the latest snapshot on disk the store, if it is ahead of that. */
  synchronized void adoptLatest() throws IOException {
    List<Path> all = oldestFirst();
    if (all.isEmpty()) {
      return;
    }
    Path newest = all.get(all.size() - 1);
    List<Path> files =
        MoreFiles.listFiles(newest).stream()
            .filter(file -> !file.toString().endsWith(".md5"))
            .toList();
    if (partOf(newest, 3) > replica.sequence()) {
      LoggerFactory.getLogger(Snapshots.class).info("Catching up from a snapshot");
      Durable.sync(folder().resolve(".."));
      replica.install(files);
      if (!oldestFirst().equals(all)) {
        // Another has arrived meanwhile, and Ratis will not say so again.
        adoptLatest();
        return;
      }
    }
    latest =
        new FileListSnapshotInfo(
            files.stream().map(file -> new FileInfo(file, null)).toList(),
            partOf(newest, 1),
            partOf(newest, 2));
  }

  synchronized void take(TermIndex applied) throws IOException {
    SnapshotInfo last = latest;
    if (last != null && last.getIndex() >= applied.getIndex()) {
      return;
    }
    // Beside the snapshots, whose folder Ratis may replace at any time.
    Path draft = folder().resolveSibling("draft");
    Durable.delete(draft);
    Files.createDirectory(draft);
    replica.checkpoint(draft.resolve("store"));
    String name = applied.getTerm() + "_" + applied.getIndex() + "_" + replica.sequence();
    Files.move(draft.resolve("store"), folder().resolve(name), StandardCopyOption.ATOMIC_MOVE);
    Durable.sync(folder());
    adoptLatest();
  }

  @Override
  public synchronized void cleanupOldSnapshots(SnapshotRetentionPolicy unused) throws IOException {
    List<Path> all = oldestFirst();
    for (Path old : all.subList(0, Math.max(0, all.size() - KEPT))) {
      Durable.delete(old);
    }
  }

  @Override
  public void format() {
    // A new folder holds no snapshot.
  }

  private List<Path> oldestFirst() throws IOException {
    return MoreFiles.listFiles(folder()).stream()
        .filter(each -> NAME.matcher(String.valueOf(each.getFileName())).matches())
        .sorted(Comparator.comparingLong(each -> partOf(each, 2)))
        .toList();
  }

  private Path folder() {
    return Objects.requireNonNull(folder);
  }

  private static long partOf(Path snapshot, int part) {
    return Long.parseLong(
        NAME.matcher(String.valueOf(snapshot.getFileName())).replaceAll("$" + part));
  }
}
