package dev.tendril.client;

import dev.tendril.thrift.Tendril;

/**
 * Reads and writes that commit together, as if nothing else ran meanwhile. It sees its own writes,
 * and nobody else does. It holds no locks: once another commit changes something that it has used,
 * its calls fail with {@link TendrilException.Code#CONFLICT}. Thread-safe.
 */
public final class Transaction extends Operations implements AutoCloseable {
  private final Lease lease;

  Transaction(ConnectionPool pool) {
    lease = new Lease(pool, "transaction");
    try {
      lease.connection().run(Tendril.Iface::beginTransaction);
    } catch (RuntimeException e) {
      lease.end();
      throw e;
    }
  }

  /** Makes the writes durable and visible, and returns their time. The transaction is over. */
  public synchronized long commit() {
    try {
      return call(Tendril.Iface::commitTransaction);
    } finally {
      lease.end();
    }
  }

  /** Drops the writes. Does nothing if the transaction is over. */
  public synchronized void abort() {
    lease.abort();
  }

  /** The same as {@link #abort}. */
  @Override
  public void close() {
    abort();
  }

  @Override
  synchronized <T> T call(Connection.Call<T> call) {
    return lease.connection().call(call);
  }
}
