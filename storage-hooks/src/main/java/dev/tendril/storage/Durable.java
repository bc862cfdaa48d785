package dev.tendril.storage;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.tendril.graph.Internal;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Objects;

/** Steps on files that must be safe across a crash or a power loss. */
@Internal
public final class Durable {
  private Durable() {}

  /** Syncs a file, or a folder's own entries where the system lets it be opened to do so. */
  public static void sync(Path path) throws IOException {
    boolean posix = path.getFileSystem().supportedFileAttributeViews().contains("posix");
    if (posix ? Files.isReadable(path) : Files.isRegularFile(path)) {
      try (FileChannel channel =
          FileChannel.open(path, posix ? StandardOpenOption.READ : StandardOpenOption.WRITE)) {
        channel.force(true);
      }
    }
  }

  /** Gives the file this text, whole or not at all. */
  public static void replace(Path file, String text) throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + ".new");
    sync(Files.writeString(draft, text));
    Path folder = Objects.requireNonNull(file.toAbsolutePath().getParent());
    // What the text speaks of must be there first.
    sync(folder);
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    sync(folder);
  }

  /** Deletes a folder and all in it, if it is there. */
  public static void delete(Path folder) throws IOException {
    if (Files.exists(folder)) {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }
}
