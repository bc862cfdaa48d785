package dev.tendril.server;

import com.google.common.net.HostAndPort;
import dev.tendril.server.access.Secrets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * How commands on this machine reach the server that holds a data directory. It is kept there in
 * {@code tendril.server}, one field a line, readable by the owner only. A killed server leaves the
 * file behind, so it counts only while the directory is locked.
 */
public record LocalAddress(String host, int port, String secret) {
  private static final String FILE = "tendril.server";

  /** The address that a server has left in {@code directory}, if any. */
  public static Optional<LocalAddress> read(Path directory) throws IOException {
    try {
      List<String> lines = Files.readAllLines(directory.resolve(FILE));
      return lines.size() == 3 && lines.get(1).matches("\\d{1,5}")
          ? Optional.of(
              new LocalAddress(lines.get(0), Integer.parseInt(lines.get(1)), lines.get(2)))
          : Optional.empty();
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }

  @Override
  public String toString() {
    return HostAndPort.fromParts(host, port).toString();
  }

  void write(Path directory) throws IOException {
    Secrets.writePrivate(directory.resolve(FILE), host + "\n" + port + "\n" + secret + "\n");
  }

  static void erase(Path directory) throws IOException {
    Files.deleteIfExists(directory.resolve(FILE));
  }
}
