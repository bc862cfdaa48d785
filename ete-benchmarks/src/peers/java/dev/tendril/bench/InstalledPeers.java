package dev.tendril.bench;

import java.io.IOException;
import java.nio.file.Path;

/** The peers, found by name when {@code --peers} is given. */
final class InstalledPeers implements Peers {
  @Override
  public Embedded neo4j(Workload graph, Path directory) throws IOException {
    return new Neo4j(graph, directory);
  }

  @Override
  public Remote postgres(Path links) throws IOException {
    return new Postgres(links);
  }
}
