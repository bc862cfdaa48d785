package dev.tendril.storage;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.WRITE;

import com.google.common.io.MoreFiles;
import dev.tendril.storage.DatabaseException.Reason;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A locked data directory. Part of the on-disk format.
 *
 * <pre>
 * tendril.format   "tendril format 1"; named tendril.format.new until the store has been created
 * tendril.lock     locked by the one process that has the database open
 * store/           RocksDB, and see Seal
 * cluster/         only in a node of a cluster: its log and snapshots; see also StoreSwap
 * loading/         see Segments
 * checkpoint/      links to the store's files while a backup copies them; a start deletes it
 * restoring/       the new store during a restore; a start deletes it
 * replaced-TIME/   a database that a restore has replaced; it is yours to delete
 * </pre>
 */
final class DataDirectory implements AutoCloseable {
  static final int FORMAT = 1;
  static final String CLUSTER = "cluster";
  static final String LOADING = "loading";
  static final String CHECKPOINT = "checkpoint";

  private static final String STORE = "store";
  private static final String RESTORING = "restoring";
  private static final String FORMAT_FILE = "tendril.format";
  private static final String UNFINISHED_FORMAT_FILE = FORMAT_FILE + ".new";
  private static final Pattern FORMAT_LINE = Pattern.compile("tendril format (\\d{1,9})\\s*");

  /** Closing any channel on a file drops the whole process's lock, so a second must never open. */
  private static final Set<Path> HELD_BY_THIS_PROCESS = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel lock;

  private DataDirectory(Path path, FileChannel lock) {
    this.path = path;
    this.lock = lock;
  }

  static DataDirectory lock(Path directory, boolean create) throws IOException {
    if (Files.exists(directory) && !Files.isDirectory(directory)) {
      throw new DatabaseException(Reason.NO_DATABASE, directory + " is a file, not a directory");
    }
    if (Files.exists(directory.resolve(Upkeep.BACKUP_MANIFEST))) {
      throw new DatabaseException(
          Reason.NO_DATABASE, directory + " is a backup; restore it into another directory");
    } else if (create) {
      Files.createDirectories(directory);
    } else if (!Files.exists(directory.resolve(FORMAT_FILE))
        && (!Files.exists(directory.resolve(STORE))
            || Files.exists(directory.resolve(UNFINISHED_FORMAT_FILE)))) {
      throw new DatabaseException(Reason.NO_DATABASE, "there is no database in " + directory);
    }
    Path path = directory.toRealPath();
    if (!HELD_BY_THIS_PROCESS.add(path)) {
      throw inUse(directory, "this process");
    }
    try {
      FileChannel lock = FileChannel.open(path.resolve("tendril.lock"), CREATE, WRITE);
      if (lock.tryLock() == null) {
        lock.close();
        throw inUse(directory, "another process");
      }
      return new DataDirectory(path, lock);
    } catch (IOException | RuntimeException e) {
      HELD_BY_THIS_PROCESS.remove(path);
      throw e;
    }
  }

  /** Opens the store, creating it only where none has ever been finished. */
  Store openStore(long blockCacheBytes, boolean isReplica) throws IOException {
    if (!isReplica) {
      refuseANode();
    }
    Path store = path.resolve(STORE);
    Path format = path.resolve(FORMAT_FILE);
    if (Files.exists(format)) {
      checkFormat(format);
      // RocksDB makes a checkpoint under the second name.
      for (String leftover : List.of(CHECKPOINT, CHECKPOINT + ".tmp", RESTORING)) {
        Durable.delete(path.resolve(leftover));
      }
      new StoreSwap(store).recover();
      Seal.checkAndRemove(store);
      return new Store(store, false, blockCacheBytes, isReplica);
    }
    Path unfinished = path.resolve(UNFINISHED_FORMAT_FILE);
    if (Files.exists(store) && !Files.exists(unfinished)) {
      throw new DatabaseException(
          Reason.UNKNOWN_FORMAT,
          path + " has a store but no " + FORMAT_FILE + "; restore it or use another directory");
    }
    if (Files.exists(path.resolve(RESTORING))) {
      throw new DatabaseException(
          Reason.NO_DATABASE, "a restore into " + path + " was cut short; run it again");
    }
    writeFormat(unfinished);
    Seal.remove(store);
    Store created = new Store(store, true, blockCacheBytes, isReplica);
    try {
      Files.move(unfinished, format, StandardCopyOption.ATOMIC_MOVE);
      Durable.sync(path);
      Durable.sync(path.resolve(".."));
      return created;
    } catch (IOException e) {
      created.close();
      throw e;
    }
  }

  /** See {@link Upkeep#install}. Until the last step, the directory is the old database or none. */
  Optional<Path> install(boolean replace, Upkeep.StoreFiles filler) throws IOException {
    boolean occupied = Files.exists(path.resolve(STORE)) || Files.exists(path.resolve(FORMAT_FILE));
    if (occupied && !replace) {
      throw new IllegalArgumentException(
          path + " holds a database; choose another directory, or replace it with --force");
    }
    Path incoming = path.resolve(RESTORING);
    Durable.delete(incoming);
    try {
      filler.use(Files.createDirectory(incoming));
    } catch (IOException | RuntimeException e) {
      Durable.delete(incoming);
      throw e;
    }
    Seal.put(incoming);
    Durable.sync(incoming);
    // One with no store is from a restore that was cut short, and holds the first part of this
    // database.
    Path aside =
        MoreFiles.listFiles(path).stream()
            .filter(
                each ->
                    String.valueOf(each.getFileName()).matches("replaced-\\d+")
                        && !Files.exists(each.resolve(STORE)))
            .findAny()
            .orElse(path.resolve("replaced-" + System.currentTimeMillis()));
    // The format first: without it, what is left cannot be opened.
    for (String name : List.of(FORMAT_FILE, UNFINISHED_FORMAT_FILE, LOADING, CLUSTER, STORE)) {
      if (Files.exists(path.resolve(name))) {
        Files.move(path.resolve(name), Files.createDirectories(aside).resolve(name));
        Durable.sync(aside);
        Durable.sync(path);
      }
    }
    writeFormat(path.resolve(UNFINISHED_FORMAT_FILE));
    Files.move(incoming, path.resolve(STORE), StandardCopyOption.ATOMIC_MOVE);
    Durable.sync(path);
    Files.move(
        path.resolve(UNFINISHED_FORMAT_FILE),
        path.resolve(FORMAT_FILE),
        StandardCopyOption.ATOMIC_MOVE);
    Durable.sync(path);
    Durable.sync(path.resolve(".."));
    return Optional.of(aside).filter(Files::exists);
  }

  private void refuseANode() {
    checkArgument(
        !Files.exists(path.resolve(CLUSTER)),
        "%s belongs to a node of a cluster, which is not running; start it with 'serve --node ID --peers ...'",
        path);
  }

  private void writeFormat(Path file) throws IOException {
    Files.writeString(file, "tendril format " + FORMAT + "\n", CREATE, WRITE, SYNC);
    Durable.sync(path);
  }

  @Override
  public void close() throws IOException {
    try {
      lock.close();
    } finally {
      HELD_BY_THIS_PROCESS.remove(path);
    }
  }

  private void checkFormat(Path file) throws IOException {
    Matcher line = FORMAT_LINE.matcher(Files.readString(file, ISO_8859_1));
    if (!line.matches()) {
      throw new DatabaseException(Reason.UNKNOWN_FORMAT, file + " does not name a Tendril format");
    }
    if (Integer.parseInt(line.group(1)) != FORMAT) {
      throw new DatabaseException(
          Reason.UNKNOWN_FORMAT,
          "%s has format %s, but this release reads format %d; use a newer Tendril"
              .formatted(path, line.group(1), FORMAT));
    }
  }

  private static DatabaseException inUse(Path directory, String holder) {
    return new DatabaseException(
        Reason.IN_USE, "the database in " + directory + " is already open in " + holder);
  }
}
