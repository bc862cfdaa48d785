package dev.tendril.storage;

import com.google.common.io.MoreFiles;
import dev.tendril.storage.DatabaseException.Reason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.jspecify.annotations.Nullable;
import org.rocksdb.EnvOptions;
import org.rocksdb.Options;
import org.rocksdb.RocksDBException;
import org.rocksdb.SstFileWriter;

/**
 * Sorted segment files that join the store all or none. Part of the on-disk format.
 *
 * <pre>
 * loading/TIME.draft/FAMILY.RUN.N.sst   being written; a start deletes it
 * loading/TIME/FAMILY.RUN.N.sst         committed; a start adds the files that are left
 * </pre>
 *
 * RocksDB takes files for one family at a time, so the rename is what makes them one commit. Adding
 * a file twice changes nothing, because no other commit to its environment runs until the folder is
 * gone.
 */
final class Segments implements AutoCloseable {
  private static final String DRAFT = ".draft";
  private static final long FILE_BYTES = 256L << 20;

  private final Store store;
  private final Path committed;
  private final Path draft;

  Segments(Store store, long time) {
    this.store = store;
    committed = parent(store).resolve(Long.toString(time));
    draft = parent(store).resolve(time + DRAFT);
    try {
      Files.createDirectories(draft);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Finishes or drops what a crash interrupted. */
  static void recover(Store store) throws IOException {
    if (Files.exists(parent(store))) {
      for (Path folder : MoreFiles.listFiles(parent(store))) {
        if (folder.toString().endsWith(DRAFT)) {
          Durable.delete(folder);
        } else {
          ingest(store, folder);
        }
      }
    }
  }

  /** Whether a committed load has files that the store lacks. */
  static boolean areWaiting(Store store) {
    String[] folders = parent(store).toFile().list((parent, name) -> !name.endsWith(DRAFT));
    return folders != null && folders.length > 0;
  }

  /** Starts ascending rows of one family. Several threads may each write one. */
  Run newRun(Family family, String name) {
    return new Run(family, name);
  }

  void commit() {
    try {
      seal();
      ingest(store, committed);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** The moment of the commit. */
  void seal() throws IOException {
    Durable.sync(draft);
    Files.move(draft, committed, StandardCopyOption.ATOMIC_MOVE);
    Durable.sync(parent(store));
    Durable.sync(parent(store).resolve(".."));
  }

  /** Drops the files, unless they were committed. */
  @Override
  public void close() {
    try {
      Durable.delete(draft);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static void ingest(Store store, Path folder) throws IOException {
    for (Path file : MoreFiles.listFiles(folder).stream().sorted().toList()) {
      String name = String.valueOf(file.getFileName());
      store.ingest(Family.valueOf(name.substring(0, name.indexOf('.'))), file);
    }
    Durable.delete(folder);
    Durable.sync(parent(store));
  }

  private static Path parent(Store store) {
    return store.directory.resolveSibling(DataDirectory.LOADING);
  }

  private static DatabaseException failure(Exception cause) {
    return new DatabaseException(
        Reason.FAILED, "the load could not be stored: " + cause.getMessage(), cause);
  }

  /** Ascending rows of one family, cut into files. */
  final class Run implements AutoCloseable {
    private final String prefix;
    private final EnvOptions files = new EnvOptions();
    private final Options options;
    private @Nullable SstFileWriter writer;
    private int fileCount;
    private long bytes;

    private Run(Family family, String name) {
      prefix = family.name() + "." + name + ".";
      options = store.segmentOptions(family);
    }

    void put(byte[] key, byte[] payload) {
      try {
        if (writer == null) {
          writer = new SstFileWriter(files, options);
          writer.open(draft.resolve(prefix + fileCount++ + ".sst").toString());
        }
        writer.put(key, payload);
      } catch (RocksDBException e) {
        throw failure(e);
      }
      bytes += key.length + payload.length;
      if (bytes > FILE_BYTES) {
        finish();
      }
    }

    /** Ends and syncs the current file. */
    void finish() {
      try (SstFileWriter ending = writer) {
        writer = null;
        bytes = 0;
        if (ending != null) {
          ending.finish();
        }
      } catch (RocksDBException e) {
        throw failure(e);
      }
    }

    @Override
    public void close() {
      if (writer != null) {
        writer.close();
      }
      options.close();
      files.close();
    }
  }
}
