package dev.tendril.client;

import dev.tendril.thrift.RequestId;
import dev.tendril.thrift.Tendril;
import dev.tendril.thrift.Write;
import dev.tendril.thrift.WriteResult;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes that commit together, as if nothing else ran meanwhile. It sees its own writes,
 * and nobody else does. It holds no locks: once another commit changes something that it has used,
 * its calls fail with {@link TendrilException.Code#CONFLICT}. Thread-safe.
 */
public final class Transaction extends Operations implements AutoCloseable {
  private final ConnectionPool pool;
  private final Lease lease;
  private boolean hasWritten;

  /** Set by a failover, after which no call may reach the server. */
  private @Nullable TendrilException cut;

  Transaction(ConnectionPool pool) {
    this.pool = pool;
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
    Failover failover = pool.failover;
    try {
      return failover == null || cut != null || !hasWritten
          ? call(server -> server.commitTransaction(null))
          : failover.withNewId(id -> commitAcross(failover, id));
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
    if (cut != null) {
      throw cut;
    }
    try {
      return lease.connection().call(call);
    } catch (TendrilException e) {
      if (pool.failover == null
          || !pool.failover.note(e)
          || e.code() == TendrilException.Code.FAILED) {
        throw e;
      }
      lease.connection().close();
      cut =
          new TendrilException(
              TendrilException.Code.CONFLICT,
              "a failover cut the transaction short (" + e.getMessage() + "); run it again",
              e);
      throw cut;
    }
  }

  @Override
  synchronized <T> T callOnce(Connection.Call<T> call) {
    hasWritten = true;
    return call(call);
  }

  @Override
  WriteResult send(List<Write> writes) {
    return callOnce(server -> server.write(writes, null));
  }

  /** If the answer is lost, the cluster is asked what became of the commit. */
  private long commitAcross(Failover failover, RequestId id) {
    Connection.Call<Long> commit = server -> server.commitTransaction(id);
    try {
      return lease.connection().call(commit);
    } catch (TendrilException lost) {
      if (!failover.note(lost)) {
        throw lost;
      }
      try {
        return failover.persist(true, () -> pool.call(commit));
      } catch (TendrilException e) {
        throw e.code() == TendrilException.Code.CONFLICT ? e : lost;
      }
    }
  }
}
