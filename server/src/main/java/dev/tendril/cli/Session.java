package dev.tendril.cli;

import dev.tendril.client.Operations;
import dev.tendril.client.TendrilClient;
import dev.tendril.server.Server;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A command's open way to the database. */
final class Session implements AutoCloseable {
  private final TendrilClient client;
  private final @Nullable Server ownServer;

  Session(TendrilClient client, @Nullable Server ownServer) {
    this.client = client;
    this.ownServer = ownServer;
  }

  TendrilClient client() {
    return client;
  }

  Operations records() {
    return client;
  }

  @Override
  public void close() throws IOException {
    try (ownServer) {
      client.close();
    }
  }
}
