package dev.tendril.client;

import dev.tendril.thrift.Tendril;
import org.jspecify.annotations.Nullable;

/** A connection kept for a transaction or a load, whose state on the server belongs to it. */
final class Lease {
  private final ConnectionPool pool;
  private final String holder;
  private @Nullable Connection connection;

  Lease(ConnectionPool pool, String holder) {
    this.pool = pool;
    this.holder = holder;
    connection = pool.borrow();
  }

  Connection connection() {
    if (connection == null) {
      throw new IllegalStateException("the " + holder + " is over");
    }
    return connection;
  }

  /** Has the server drop its state, then ends. */
  void abort() {
    if (connection != null) {
      try {
        connection.run(Tendril.Iface::abortTransaction);
      } catch (TendrilException e) {
        // The server also drops the state of a connection that closes.
        connection.close();
      }
      end();
    }
  }

  void end() {
    if (connection != null) {
      pool.giveBack(connection);
      connection = null;
    }
  }
}
