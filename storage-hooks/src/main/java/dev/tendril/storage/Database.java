package dev.tendril.storage;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Strings;
import com.google.common.io.Closer;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.tendril.graph.Internal;
import dev.tendril.storage.DatabaseException.Reason;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A durable database of linked records in one directory, inside this process. Thread-safe.
 *
 * <pre>{@code
 * try (Database database = Database.open(Path.of("parts"))) {
 *   Environment parts = database.environment("default");
 *   parts.link(1, "part", 2);
 *   System.out.println(parts.trace(2)); // {part=[1]}
 * }
 * }</pre>
 */
public final class Database implements AutoCloseable {
  /** The environment that every database has. */
  public static final String DEFAULT_ENVIRONMENT = "default";

  private static final Logger LOG = LoggerFactory.getLogger(Database.class);
  private static final long UPKEEP_MILLIS = 250;

  final Engine engine;

  private final DataDirectory directory;

  private final Upkeep upkeep;
  private final Vitals vitals;
  private final Recovery recovery;
  private final ScheduledExecutorService tending =
      Executors.newSingleThreadScheduledExecutor(
          new ThreadFactoryBuilder().setNameFormat("tendril-upkeep").setDaemon(true).build());

  private Database(DataDirectory directory, Engine engine) {
    this.directory = directory;
    this.engine = engine;
    upkeep = new Upkeep(engine);
    vitals = new Vitals(engine);
    recovery = new Recovery(engine);
  }

  /** Opens the database in {@code path} with default options, creating it if there is none. */
  public static Database open(Path path) {
    return open(path, new Options());
  }

  /**
   * Opens the database in {@code path}, and returns once every environment's index is rebuilt.
   *
   * @throws DatabaseException if it is missing, in use, damaged or of a newer format
   */
  public static Database open(Path path, Options options) {
    Closer onFailure = Closer.create();
    try {
      try {
        DataDirectory directory = DataDirectory.lock(path, options.create);
        onFailure.register(directory::close);
        Store store = directory.openStore(options.blockCacheBytes, options.isReplica);
        onFailure.register(store::close);
        Segments.recover(store);
        Engine engine = new Engine(store, options);
        onFailure.register(engine.pipeline::close);
        Database database = new Database(directory, engine);
        database.start();
        return database;
      } catch (IOException | RuntimeException | Error e) {
        try (onFailure) {
          throw e;
        }
      }
    } catch (IOException e) {
      String cause = e instanceof FileSystemException ? e.toString() : e.getMessage();
      throw new DatabaseException(
          Reason.FAILED, "cannot open the database in " + path + ": " + cause, e);
    }
  }

  /** The environment of that name, which is created if it is new. */
  public Environment environment(String name) {
    Environment known = engine.environments.find(name);
    if (known != null) {
      return known;
    }
    engine.amend(Amendment.Kind.CREATE_ENVIRONMENT, name, "", "");
    return engine.environments.get(name);
  }

  /** The environment of that name, if it has been created. */
  public Optional<Environment> findEnvironment(String name) {
    return Optional.ofNullable(engine.environments.find(name));
  }

  /** The names of the environments, in order. */
  public List<String> environments() {
    return engine.environments.all().stream().map(Environment::name).toList();
  }

  /** A time after every finished commit and before every commit not yet begun. Never repeats. */
  public long now() {
    return engine.clock.next();
  }

  /** Figures for monitoring. */
  @Internal
  public Vitals vitals() {
    return vitals;
  }

  /** For the {@code compaction} module. */
  @Internal
  public Upkeep upkeep() {
    return upkeep;
  }

  /** The settings whose names start with {@code prefix}. See {@link #putSetting}. */
  @Internal
  public SortedMap<String, String> settings(String prefix) {
    return engine.catalog.settings(prefix);
  }

  /**
   * Durably keeps a small text for the embedding program, outside all environments and without
   * history. Null removes it.
   */
  @Internal
  public void putSetting(String name, @Nullable String value) {
    engine.amend(
        value == null ? Amendment.Kind.REMOVE_SETTING : Amendment.Kind.PUT_SETTING,
        name,
        "",
        Strings.nullToEmpty(value));
  }

  /** Names the one listener that is told when settings with some prefix may have changed. */
  @Internal
  public void onSettingsChange(Consumer<String> listener) {
    engine.settingsListener = listener;
  }

  /** Present if it was opened as a node of a cluster. */
  @Internal
  public Optional<Replica> replica() {
    return Optional.ofNullable(engine.replica);
  }

  /** Finishes the commits under way, waits for reads of the store, and releases the directory. */
  @Override
  public synchronized void close() {
    if (engine.pipeline.isClosed()) {
      return;
    }
    tending.shutdownNow();
    engine.pipeline.close();
    engine.environments.all().forEach(Environment::stopServing);
    try (directory;
        Store store = engine.store) {
      // Also covers the times that were given out without a commit.
      engine.keepTime(engine.clock.next());
      store.flush();
      store.close();
      Seal.put(store.directory);
    } catch (IOException e) {
      throw new DatabaseException(Reason.FAILED, "cannot close the database: " + e, e);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task logs its own failures.
  private void start() {
    engine.environments.load();
    tending.scheduleWithFixedDelay(this::tend, UPKEEP_MILLIS, UPKEEP_MILLIS, TimeUnit.MILLISECONDS);
  }

  private void tend() {
    try {
      // A node stops instead, since only replaying its log brings back what the store has lost.
      if (engine.replica == null) {
        recovery.tend();
      }
      engine.transactions.tend(engine.options.transactionTimeout);
      for (Environment environment : engine.environments.all()) {
        LiveState state = environment.stateIfServing();
        if (state != null) {
          state.forgetSeenCommits();
        }
      }
    } catch (RuntimeException | Error e) {
      LOG.error("Upkeep failed, and will be tried again", e);
    }
  }

  /** How to open a database. Each {@code with} method changes this object and returns it. */
  public static final class Options {
    private boolean create = true;
    private boolean isReplica;
    private long blockCacheBytes = 256L << 20;
    private long recordCacheBytes = Runtime.getRuntime().maxMemory() / 16;
    private long loadBytes = Math.min(Runtime.getRuntime().maxMemory() / 3, 16L << 30);
    private Duration transactionTimeout = Duration.ofMinutes(5);
    private InstantSource clock = InstantSource.system();
    private UnaryOperator<List<Hook>> hooks = UnaryOperator.identity();

    /** The defaults. */
    public Options() {}

    /** Whether to create the database if there is none. The default is true. */
    public Options withCreate(boolean create) {
      this.create = create;
      return this;
    }

    /** Memory outside the heap for blocks of the store. The default is 256 MiB. */
    public Options withBlockCacheBytes(long bytes) {
      checkArgument(bytes >= 0, "a cache size cannot be negative");
      blockCacheBytes = bytes;
      return this;
    }

    /** Heap for decoded records. The default is a sixteenth of the heap. */
    public Options withRecordCacheBytes(long bytes) {
      checkArgument(bytes >= 0, "a cache size cannot be negative");
      recordCacheBytes = bytes;
      return this;
    }

    /** How long a transaction may sit idle before it is aborted. The default is 5 minutes. */
    public Options withTransactionTimeout(Duration timeout) {
      checkArgument(
          timeout.compareTo(Duration.ZERO) > 0 && timeout.toDays() <= 365,
          "the transaction timeout must be above zero and at most a year");
      transactionTimeout = timeout;
      return this;
    }

    /** The wall clock that commit times follow. The default is the system's. */
    public Options withClock(InstantSource clock) {
      this.clock = clock;
      return this;
    }

    /** Opens it as a node of a cluster. See {@link Replica}. */
    @Internal
    public Options asReplica() {
      isReplica = true;
      return this;
    }

    /** Lets tests and benchmarks add to the chain of hooks or take from it. */
    Options withHooks(UnaryOperator<List<Hook>> hooks) {
      this.hooks = hooks;
      return this;
    }

    /** Lets tests make a load commit in parts. */
    Options withLoadBytes(long bytes) {
      loadBytes = bytes;
      return this;
    }

    boolean isReplica() {
      return isReplica;
    }

    long loadBytes() {
      return loadBytes;
    }

    long recordCacheBytes() {
      return recordCacheBytes;
    }

    InstantSource clock() {
      return clock;
    }

    UnaryOperator<List<Hook>> hooks() {
      return hooks;
    }
  }
}
