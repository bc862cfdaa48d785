package dev.tendril.bench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.postgresql.PGConnection;

/** A table of links with a covering index each way, vacuumed, and read by prepared statements. */
final class Postgres implements Peers.Remote {
  private final PostgresCluster cluster = new PostgresCluster();
  private final PreparedStatement trace;
  private final long loadNanos;

  Postgres(Path links) throws IOException {
    try {
      Connection connection = cluster.connect();
      try (Statement sql = connection.createStatement()) {
        sql.execute(
            "create table links (source bigint not null, key text not null, target bigint not null)");
        long start = System.nanoTime();
        try (InputStream rows = Files.newInputStream(links)) {
          connection
              .unwrap(PGConnection.class)
              .getCopyAPI()
              .copyIn("copy links from stdin (format csv, header)", rows);
        }
        sql.execute("create unique index by_source on links (source, key, target)");
        sql.execute("create index by_target on links (target, key, source)");
        loadNanos = System.nanoTime() - start;
        sql.execute("vacuum analyze links");
        sql.execute("checkpoint");
        sql.execute("set plan_cache_mode = force_generic_plan");
      }
      trace = connection.prepareStatement("select key, source from links where target = ?");
    } catch (SQLException e) {
      cluster.close();
      throw new IOException(e);
    }
  }

  @Override
  public long traceChecksum(long id) {
    try {
      trace.setLong(1, id);
      long sum = 0;
      try (ResultSet rows = trace.executeQuery()) {
        while (rows.next()) {
          sum += Checksum.of(rows.getString(1), rows.getLong(2));
        }
      }
      return sum;
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public Peers.Committer committer() {
    try {
      PreparedStatement insert =
          cluster
              .connect()
              .prepareStatement("insert into links values (?, 'new', ?) on conflict do nothing");
      return (source, target) -> {
        try {
          insert.setLong(1, source);
          insert.setLong(2, target);
          insert.executeUpdate();
        } catch (SQLException e) {
          throw new IllegalStateException(e);
        }
      };
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    cluster.close();
  }

  @Override
  public long loadNanos() {
    return loadNanos;
  }
}
