package dev.tendril.client;

import dev.tendril.thrift.Login;
import dev.tendril.thrift.Tendril;
import dev.tendril.thrift.Write;
import dev.tendril.thrift.WriteResult;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * A client for one environment of a Tendril server. Thread-safe: share one, and it keeps a
 * connection for each concurrent caller and reconnects when the server comes back.
 *
 * <pre>{@code
 * try (TendrilClient tendril = TendrilClient.to("localhost", 1717).connect("admin", password)) {
 *   tendril.link(1, "part", 2);
 *   tendril.trace(2); // {part=[1]}
 * }
 * }</pre>
 */
public final class TendrilClient extends Operations implements AutoCloseable {
  private static final int MAX_ATTEMPTS = 100;
  private static final long FIRST_BACKOFF_NANOS = TimeUnit.MICROSECONDS.toNanos(200);
  private static final int MAX_BACKOFF_DOUBLINGS = 9;

  private final ConnectionPool pool;

  private TendrilClient(ConnectionPool pool) {
    this.pool = pool;
  }

  /** Names the server. Finish with {@link Builder#connect}. */
  public static Builder to(String host, int port) {
    return new Builder(List.of(new Address(host, port)));
  }

  /**
   * Names a cluster by some of its nodes, each as {@code HOST:PORT}. With more than one, the client
   * finds the leader and fails over, for up to 30 seconds, and a write that it has to send again is
   * made once.
   */
  public static Builder to(List<String> addresses) {
    if (addresses.isEmpty()) {
      throw new IllegalArgumentException("give at least one address");
    }
    return new Builder(addresses.stream().map(Address::parse).distinct().toList());
  }

  /** Starts a transaction, which keeps one connection until it is committed or closed. */
  public Transaction begin() {
    return pool.persist(true, () -> new Transaction(pool));
  }

  /**
   * Runs {@code work} in a transaction and commits it. After a conflict it runs again, up to 100
   * times, so it should have no other effects.
   */
  public <T> T transact(Function<Transaction, T> work) {
    for (int attempt = 1; ; attempt++) {
      try (Transaction transaction = begin()) {
        T result = work.apply(transaction);
        transaction.commit();
        return result;
      } catch (TendrilException e) {
        if (e.code() != TendrilException.Code.CONFLICT || attempt == MAX_ATTEMPTS) {
          throw e;
        }
      }
      long ceiling = FIRST_BACKOFF_NANOS << Math.min(attempt, MAX_BACKOFF_DOUBLINGS);
      LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(ceiling));
    }
  }

  /** The server's time: after every finished commit and before every commit not yet begun. */
  public long now() {
    return call(Tendril.Iface::now);
  }

  /** Counts for the environment: {@code records}, {@code links}, {@code indexBytes} and more. */
  public Map<String, Long> stats() {
    return WireValues.convert(call(Tendril.Iface::stats), count -> count);
  }

  /** Starts a bulk load, which keeps one connection until it is finished or closed. */
  public Loader load() {
    return pool.persist(true, () -> new Loader(pool));
  }

  /**
   * Every value and link at one moment, by ascending record, fetched as it is iterated. With no
   * time in the query that moment is now, and each iteration gives the same entries.
   */
  public Iterable<Entry> export(ReadQuery query) {
    ReadQuery fixed =
        query.options.isSetTime()
            ? query.at(Math.min(query.options.getTime(), now()))
            : query.at(now());
    return () -> new ExportIterator(this, fixed.options);
  }

  /**
   * Declares that links under the key may never form a cycle, which fails if they do now, or drops
   * that constraint. Returns false if nothing changed.
   */
  public boolean setAcyclic(String key, boolean acyclic) {
    return callOnce(server -> server.setAcyclic(key, acyclic));
  }

  /** The keys that are declared acyclic. */
  public List<String> acyclicKeys() {
    return call(Tendril.Iface::acyclicKeys);
  }

  /**
   * Makes the key a derived key, or gives it a new formula, such as {@code count(in(depends))}.
   * Returns false if it had this one.
   */
  public boolean define(String key, String formula) {
    return callOnce(server -> server.defineKey(key, formula));
  }

  /** Drops a derived key that no other uses. Returns false if there is none of that name. */
  public boolean undefine(String key) {
    return callOnce(server -> server.undefineKey(key));
  }

  /** The keys that have ever held a value, and the derived ones, in order. It reads no records. */
  public List<String> knownKeys() {
    return call(Tendril.Iface::knownKeys);
  }

  /** The derived keys in order, each with its formula. */
  public Map<String, String> definitions() {
    return WireValues.convert(call(Tendril.Iface::definitions), formula -> formula);
  }

  /** Follows the commits after a time, such as {@link #now} or an earlier watch's position. */
  public Watch watch(long since) {
    return new Watch(this, since);
  }

  /** Compaction, checking and backup. */
  public Upkeep upkeep() {
    return new Upkeep(this);
  }

  /** The nodes, if the server is in a cluster. */
  public Cluster cluster() {
    return new Cluster(this);
  }

  /** The server's users. */
  public Users users() {
    return new Users(this);
  }

  /** Closes every connection, which aborts open transactions. */
  @Override
  public void close() {
    pool.close();
  }

  @Override
  <T> T call(Connection.Call<T> call) {
    return pool.persist(true, () -> pool.call(call));
  }

  @Override
  <T> T callOnce(Connection.Call<T> call) {
    return pool.persist(false, () -> pool.call(call));
  }

  @Override
  WriteResult send(List<Write> writes) {
    return pool.failover == null
        ? call(server -> server.write(writes, null))
        : pool.failover.withNewId(id -> call(server -> server.write(writes, id)));
  }

  /** The settings of a client. */
  public static final class Builder {
    private static final Duration LONGEST_TIMEOUT = Duration.ofDays(7);

    private final List<Address> addresses;
    private final Login login = new Login();
    private Duration connectTimeout = Duration.ofSeconds(10);
    private Duration callTimeout = Duration.ofMinutes(2);

    private @Nullable SSLContext tls;

    private Builder(List<Address> addresses) {
      this.addresses = addresses;
    }

    /** The environment to use, which is created if it is new. The default is {@code default}. */
    public Builder environment(String name) {
      login.setEnvironment(name).setMustExist(false);
      return this;
    }

    /** The environment to use, which must exist. */
    public Builder existingEnvironment(String name) {
      login.setEnvironment(name).setMustExist(true);
      return this;
    }

    /**
     * Connects by TLS, trusting what the context does, and checks that the certificate names the
     * host.
     */
    public Builder tls(SSLContext context) {
      tls = context;
      return this;
    }

    /**
     * In a cluster, reads what the first node that answers has. That is faster and needs no
     * majority, but may be out of date. Writes and transactions still go to the leader.
     */
    public Builder localReads() {
      login.setLocalReads(true);
      return this;
    }

    /** How long to wait for a connection. The default is 10 seconds. */
    public Builder connectTimeout(Duration timeout) {
      connectTimeout = check(timeout);
      return this;
    }

    /** How long one call may take. The default is 2 minutes. */
    public Builder callTimeout(Duration timeout) {
      callTimeout = check(timeout);
      return this;
    }

    /**
     * Connects and logs in.
     *
     * @throws TendrilException if the server cannot be reached or refuses the login
     */
    public TendrilClient connect(String user, String password) {
      Duration toConnect = connectTimeout;
      Duration toCall = callTimeout;
      SSLContext context = tls;
      ConnectionPool pool =
          new ConnectionPool(
              addresses.get(0),
              addresses.size() == 1
                  ? null
                  : new Failover(addresses, context, !login.isLocalReads()),
              address -> Connection.open(address, context, toConnect, toCall),
              login.deepCopy().setUser(user).setPassword(password));
      try {
        pool.giveBack(pool.borrow());
      } catch (RuntimeException e) {
        pool.close();
        throw e;
      }
      return new TendrilClient(pool);
    }

    private static Duration check(Duration timeout) {
      if (timeout.compareTo(LONGEST_TIMEOUT) > 0 || timeout.toMillis() < 1) {
        throw new IllegalArgumentException("a time-out must be from 1 ms to 7 days: " + timeout);
      }
      return timeout;
    }
  }
}
