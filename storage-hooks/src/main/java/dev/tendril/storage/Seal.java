package dev.tendril.storage;

import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Notices files that went missing or were cut short while the store was closed. RocksDB would take
 * that for a crash, open with less data, and delete the segments that it no longer knows of. Part
 * of the on-disk format.
 *
 * <pre>
 * store/SEAL   a line "SIZE NAME" for each file that holds data; there only while the store is closed
 * </pre>
 */
final class Seal {
  private static final String FILE = "SEAL";
  private static final String LOG = ".log";

  private Seal() {}

  /** Once nothing writes to the store. */
  static void put(Path store) throws IOException {
    if (!hasLog(store)) {
      // A checkpoint may have none. RocksDB passes over one that is this old.
      Files.createFile(store.resolve("000001" + LOG));
    }
    Durable.replace(store.resolve(FILE), String.join("\n", list(store)) + "\n");
  }

  /** Before the store is opened. After a crash there is no seal, but there is always a log. */
  static void checkAndRemove(Path store) throws IOException {
    Path seal = store.resolve(FILE);
    if (Files.exists(seal)) {
      List<String> lost = new ArrayList<>(Files.readAllLines(seal, StandardCharsets.ISO_8859_1));
      lost.removeAll(Set.copyOf(list(store)));
      if (!lost.isEmpty()) {
        throw new IOException(
            "%s is missing or has changed size since the database was closed; restore a backup"
                .formatted(store + "/" + lost.get(0).substring(lost.get(0).indexOf(' ') + 1)));
      }
      remove(store);
    } else if (!hasLog(store)) {
      throw new IOException(
          store
              + " has no .log file, which holds the latest commits; put it back, or restore a backup");
    }
  }

  static void remove(Path store) throws IOException {
    if (Files.deleteIfExists(store.resolve(FILE))) {
      Durable.sync(store);
    }
  }

  private static boolean hasLog(Path store) throws IOException {
    return list(store).stream().anyMatch(line -> line.endsWith(LOG));
  }

  private static List<String> list(Path store) throws IOException {
    List<String> lines = new ArrayList<>();
    for (Path file : MoreFiles.listFiles(store)) {
      String name = String.valueOf(file.getFileName());
      if (name.matches("\\d+\\.(sst|log)|MANIFEST-\\d+|CURRENT")) {
        lines.add(Files.size(file) + " " + name);
      }
    }
    return lines;
  }
}
