package dev.tendril.client;

import dev.tendril.thrift.Tendril;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes that commit together, as if nothing else ran meanwhile. It sees its own writes,
 * and nobody else does. It holds no locks: once another commit changes something that it has used,
 * its calls fail with {@link TendrilException.Code#CONFLICT}. Thread-safe.
 */
public final class Transaction extends Operations implements AutoCloseable {
  private final ConnectionPool pool;
  private @Nullable Connection connection;

  Transaction(ConnectionPool pool) {
    this.pool = pool;
    Connection borrowed = pool.borrow();
    try {
      borrowed.run(Tendril.Iface::beginTransaction);
    } catch (RuntimeException e) {
      pool.giveBack(borrowed);
      throw e;
    }
    connection = borrowed;
  }

  /** Makes the writes durable and visible, and returns their time. The transaction is over. */
  public synchronized long commit() {
    try {
      return call(Tendril.Iface::commitTransaction);
    } finally {
      end();
    }
  }

  /** Drops the writes. Does nothing if the transaction is over. */
  public synchronized void abort() {
    if (connection != null) {
      try {
        connection.run(Tendril.Iface::abortTransaction);
      } catch (TendrilException e) {
        // The server aborts the transaction of a connection that closes.
        connection.close();
      }
      end();
    }
  }

  /** The same as {@link #abort}. */
  @Override
  public void close() {
    abort();
  }

  @Override
  synchronized <T> T call(Connection.Call<T> call) {
    if (connection == null) {
      throw new IllegalStateException("the transaction is over");
    }
    return connection.call(call);
  }

  private void end() {
    if (connection != null) {
      pool.giveBack(connection);
      connection = null;
    }
  }
}
