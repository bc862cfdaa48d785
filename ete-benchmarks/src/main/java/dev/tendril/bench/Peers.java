package dev.tendril.bench;

import dev.tendril.graph.Direction;
import java.io.IOException;
import java.nio.file.Path;

/** Other databases. Implemented under {@code src/peers}, which only the profile compiles. */
interface Peers {
  static Peers load() throws ReflectiveOperationException {
    return Class.forName("dev.tendril.bench.InstalledPeers")
        .asSubclass(Peers.class)
        .getDeclaredConstructor()
        .newInstance();
  }

  /** Neo4j in this process, holding the graph in {@code directory}, which may be from before. */
  Embedded neo4j(Workload graph, Path directory) throws IOException;

  /** A new PostgreSQL server on loopback, holding the links of {@link Bench#csv}. */
  Remote postgres(Path links) throws IOException;

  /** A peer in this process. For one thread. */
  interface Embedded extends AutoCloseable {
    long checksum(long id, Direction direction);

    /** 0 if there is no path. */
    long recordsOnShortestPath(long from, long to);

    @Override
    void close();
  }

  /** A peer behind a socket. */
  interface Remote extends AutoCloseable {
    /** How long COPY from the file and building the two indexes took. */
    long loadNanos();

    long traceChecksum(long id);

    /** A new connection, which commits one link a call. */
    Committer committer();

    @Override
    void close() throws IOException;
  }

  /** Durably commits one new link. */
  interface Committer {
    void link(long source, long target);
  }
}
