package dev.tendril.storage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/**
 * Puts other files in the place of a store, whole or not at all. Part of the on-disk format.
 *
 * <pre>
 * incoming/   the new store; a start finishes the swap if there is no store, and else deletes it
 * outgoing/   the old store; a start deletes it
 * </pre>
 */
final class StoreSwap {
  private final Path store;
  private final Path incoming;
  private final Path outgoing;

  StoreSwap(Path store) {
    this.store = store;
    incoming = store.resolveSibling("incoming");
    outgoing = store.resolveSibling("outgoing");
  }

  /** The given files stay as they are: only segments, which never change, are shared. */
  void prepare(List<Path> files) throws IOException {
    recover();
    Files.createDirectory(incoming);
    for (Path file : files) {
      Path target = incoming.resolve(String.valueOf(file.getFileName()));
      Durable.sync(
          file.toString().endsWith(".sst")
              ? Files.createLink(target, file)
              : Files.copy(file, target));
    }
    Seal.put(incoming);
    Durable.sync(incoming);
  }

  /** While the store is closed. */
  void finish() {
    try {
      Files.move(store, outgoing, StandardCopyOption.ATOMIC_MOVE);
      recover();
      Seal.checkAndRemove(store);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Before the store is opened. */
  void recover() throws IOException {
    if (Files.exists(outgoing) && !Files.exists(store)) {
      Files.move(incoming, store, StandardCopyOption.ATOMIC_MOVE);
      Durable.sync(store.resolve(".."));
    }
    Durable.delete(incoming);
    Durable.delete(outgoing);
  }
}
