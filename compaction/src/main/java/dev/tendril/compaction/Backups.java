package dev.tendril.compaction;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.hash.Hashing;
import com.google.common.io.MoreFiles;
import dev.tendril.storage.Database;
import dev.tendril.storage.Durable;
import dev.tendril.storage.Upkeep;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Copies of a whole database, with its history, accounts and definitions. Part of the on-disk
 * format.
 *
 * <pre>
 * files/           the store's files at one moment
 * tendril.backup   "tendril format N", a line "SHA256 NAME" for each file, and "end"; written last
 * </pre>
 */
public final class Backups {
  private static final String FILES = "files";
  private static final String MANIFEST = Upkeep.BACKUP_MANIFEST;
  private static final String HEADING = "tendril format " + Upkeep.FORMAT;
  private static final String END = "end";
  private static final Pattern ENTRY = Pattern.compile("([0-9a-f]{64}) (\\w[\\w.-]*)");

  private Backups() {}

  /**
   * Copies the database as it is at one moment into a new or empty folder, and reads the copy back.
   * Reads and writes go on. Returns its size in bytes.
   */
  public static long write(Database database, Path folder) throws IOException {
    if (Files.exists(folder)
        && !(Files.isDirectory(folder) && MoreFiles.listFiles(folder).isEmpty())) {
      throw new IllegalArgumentException(
          folder + " is not an empty folder; a backup never overwrites");
    }
    Path existing = folder.toAbsolutePath().normalize();
    while (!Files.exists(existing) && existing.getParent() != null) {
      existing = existing.getParent();
    }
    checkArgument(
        !existing.toRealPath().startsWith(database.upkeep().directory()),
        "%s is inside the database's own directory; choose a folder outside it",
        folder);
    Path files = Files.createDirectory(Files.createDirectories(folder).resolve(FILES));
    if (isPosix(files)) {
      Files.setPosixFilePermissions(files, PosixFilePermissions.fromString("rwx------"));
    }
    List<String> lines = new ArrayList<>(List.of(HEADING));
    long[] bytes = {0};
    try {
      database
          .upkeep()
          .readCheckpoint(
              checkpoint -> {
                database.upkeep().verifyChecksums();
                for (Path file : MoreFiles.listFiles(checkpoint)) {
                  String hash = hashOf(file);
                  copy(file, files, hash);
                  lines.add(hash + " " + file.getFileName());
                  bytes[0] += Files.size(file);
                }
              });
    } catch (IOException | RuntimeException e) {
      Durable.delete(files);
      throw e;
    }
    lines.add(END);
    Durable.sync(files);
    Durable.replace(folder.resolve(MANIFEST), String.join("\n", lines) + "\n");
    Durable.sync(folder.resolve(".."));
    return bytes[0];
  }

  /**
   * Makes {@code directory} the database that the backup holds, verifying every file first. A
   * database that is there is refused, or with {@code replace} moved into a subfolder, which is
   * returned.
   */
  public static Optional<Path> restore(Path backup, Path directory, boolean replace)
      throws IOException {
    Map<String, String> hashes = readManifest(backup);
    return Upkeep.install(
        directory,
        replace,
        store -> {
          for (Map.Entry<String, String> file : hashes.entrySet()) {
            copy(backup.resolve(FILES).resolve(file.getKey()), store, file.getValue());
          }
        });
  }

  private static Map<String, String> readManifest(Path backup) throws IOException {
    Path manifest = backup.resolve(MANIFEST);
    if (!Files.exists(manifest)) {
      throw new IOException(
          backup + " is not a backup, or one that was cut short: it has no " + MANIFEST);
    }
    List<String> lines = Files.readAllLines(manifest, StandardCharsets.ISO_8859_1);
    if (lines.size() < 3
        || !lines.get(0).equals(HEADING)
        || !lines.get(lines.size() - 1).equals(END)) {
      throw new IOException(manifest + " is damaged, or of a format that this release cannot read");
    }
    Map<String, String> hashes = new LinkedHashMap<>();
    for (int line = 1; line < lines.size() - 1; line++) {
      Matcher entry = ENTRY.matcher(lines.get(line));
      if (!entry.matches()) {
        throw new IOException(manifest + ":" + (line + 1) + " is damaged");
      }
      hashes.put(entry.group(2), entry.group(1));
    }
    for (Path file : MoreFiles.listFiles(backup.resolve(FILES))) {
      String name = String.valueOf(file.getFileName());
      // Those of a file manager do no harm.
      if (!hashes.containsKey(name) && !name.startsWith(".")) {
        throw new IOException(manifest + " does not list " + file);
      }
    }
    return hashes;
  }

  private static void copy(Path file, Path folder, String hash) throws IOException {
    Path copy = Files.copy(file, folder.resolve(String.valueOf(file.getFileName())));
    Durable.sync(copy);
    if (!hashOf(copy).equals(hash)) {
      throw new IOException(file + " is damaged, or was not copied faithfully");
    }
  }

  private static String hashOf(Path file) throws IOException {
    return MoreFiles.asByteSource(file).hash(Hashing.sha256()).toString();
  }

  private static boolean isPosix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }
}
