package dev.tendril.bench;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.postgresql.PGConnection;
import org.postgresql.copy.PGCopyOutputStream;

/** A table of links with a covering index each way, vacuumed, and read by prepared statements. */
final class Postgres implements Peers.Remote {
  private final PostgresCluster cluster = new PostgresCluster();
  private final PreparedStatement trace;

  Postgres(Workload graph) throws IOException {
    try {
      Connection connection = cluster.connect();
      try (Statement sql = connection.createStatement()) {
        sql.execute(
            "create table links (source bigint not null, key text not null, target bigint not null)");
        copy(graph, connection);
        sql.execute("create unique index by_source on links (source, key, target)");
        sql.execute("create index by_target on links (target, key, source)");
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

  private static void copy(Workload graph, Connection connection) throws SQLException, IOException {
    try (Writer rows =
        new BufferedWriter(
            new OutputStreamWriter(
                new PGCopyOutputStream(
                    connection.unwrap(PGConnection.class), "copy links from stdin"),
                StandardCharsets.UTF_8))) {
      for (int link = 0; link < graph.links(); link++) {
        rows.write(graph.source(link) + "\t" + graph.key(link) + "\t" + graph.target(link) + "\n");
      }
    }
  }
}
