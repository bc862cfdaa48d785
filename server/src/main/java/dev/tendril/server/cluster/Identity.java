package dev.tendril.server.cluster;

import com.google.common.base.Splitter;
import dev.tendril.storage.Durable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.apache.ratis.protocol.RaftGroupId;

/**
 * Which node of which cluster a data directory is. Part of the on-disk format.
 *
 * <pre>
 * cluster/node     the id, the group and the stage, on one line
 * cluster/GROUP/   Ratis's log, and see {@link Snapshots}
 * </pre>
 */
record Identity(String id, RaftGroupId group, Stage stage) {
  private static final String FILE = "node";

  enum Stage {
    FOUNDING,
    /** It asks to be added. */
    EXPECTED,
    /** It waits for an admin to add it. */
    UNEXPECTED,
    MEMBER
  }

  static Optional<Identity> read(Path folder) throws IOException {
    Path file = folder.resolve(FILE);
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    List<String> words =
        Splitter.on(' ').splitToList(Files.readString(file, StandardCharsets.ISO_8859_1).strip());
    try {
      return Optional.of(
          new Identity(
              words.get(0),
              RaftGroupId.valueOf(UUID.fromString(words.get(1))),
              Stage.valueOf(words.get(2))));
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new IOException(file + " is damaged; replace this node by an empty one", e);
    }
  }

  Identity save(Path folder) throws IOException {
    Durable.replace(
        Files.createDirectories(folder).resolve(FILE),
        id + " " + group.getUuid() + " " + stage + "\n");
    Durable.sync(folder.resolve(".."));
    return this;
  }
}
