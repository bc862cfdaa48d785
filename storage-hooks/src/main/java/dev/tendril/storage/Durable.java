package dev.tendril.storage;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Makes files outlast a power loss. */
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
}
