package dev.tendril.server.service;

import com.google.common.collect.Maps;
import dev.tendril.graph.Direction;
import dev.tendril.graph.Links;
import dev.tendril.graph.Page;
import dev.tendril.server.access.AccessException;
import dev.tendril.server.access.Accounts;
import dev.tendril.storage.Database;
import dev.tendril.storage.Environment;
import dev.tendril.storage.Records;
import dev.tendril.storage.Statistics;
import dev.tendril.storage.Transaction;
import dev.tendril.storage.View;
import dev.tendril.thrift.LinkOptions;
import dev.tendril.thrift.LinkProperties;
import dev.tendril.thrift.Login;
import dev.tendril.thrift.ReadOptions;
import dev.tendril.thrift.Tendril;
import dev.tendril.thrift.Value;
import dev.tendril.thrift.Write;
import dev.tendril.thrift.WriteResult;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The calls of {@code tendril.thrift}, for one connection. */
final class NativeService implements Tendril.Iface {
  private final Database database;
  private final Accounts accounts;
  private @Nullable Environment environment;
  private @Nullable Transaction transaction;

  NativeService(Database database, Accounts accounts) {
    this.database = database;
    this.accounts = accounts;
  }

  boolean isLoggedIn() {
    return environment != null;
  }

  @Override
  public void login(@Nullable Login request) {
    abortTransaction();
    environment = null;
    Login login = Wire.required(request, "login");
    accounts.authenticate(login.getUser(), login.getPassword());
    String name = login.isSetEnvironment() ? login.getEnvironment() : Database.DEFAULT_ENVIRONMENT;
    if (login.isMustExist() && database.findEnvironment(name).isEmpty()) {
      throw new IllegalArgumentException("there is no environment '" + name + "'");
    }
    environment = database.environment(name);
  }

  @Override
  public Map<String, List<Long>> trace(long record, @Nullable LinkOptions options) {
    return links(List.of(record), Direction.IN, options).get(0);
  }

  @Override
  public Map<String, List<Long>> follows(long record, @Nullable LinkOptions options) {
    return links(List.of(record), Direction.OUT, options).get(0);
  }

  @Override
  public List<Map<String, List<Long>>> traceMany(
      @Nullable List<Long> records, @Nullable LinkOptions options) {
    return links(Wire.required(records, "list of records"), Direction.IN, options);
  }

  @Override
  public List<Map<String, List<Long>>> followsMany(
      @Nullable List<Long> records, @Nullable LinkOptions options) {
    return links(Wire.required(records, "list of records"), Direction.OUT, options);
  }

  @Override
  public List<Map<String, List<Value>>> get(
      @Nullable List<Long> records, @Nullable ReadOptions given) {
    ReadOptions options = given == null ? new ReadOptions() : given;
    ReplyBudget budget = new ReplyBudget();
    return read(
        options.isSetTime(),
        options.getTime(),
        view ->
            Wire.required(records, "list of records").stream()
                .map(record -> fields(view, record, options.getKeys(), budget))
                .toList());
  }

  @Override
  public LinkProperties properties(
      long source, @Nullable String key, long target, @Nullable ReadOptions given) {
    ReadOptions options = given == null ? new ReadOptions() : given;
    LinkProperties reply = new LinkProperties();
    read(
            options.isSetTime(),
            options.getTime(),
            view -> view.properties(source, Wire.required(key, "key"), target))
        .ifPresent(
            properties -> {
              reply.setProperties(new LinkedHashMap<>());
              properties.forEach((name, value) -> reply.putToProperties(name, Wire.encode(value)));
              if (options.isSetKeys()) {
                reply.getProperties().keySet().retainAll(options.getKeys());
              }
            });
    return reply;
  }

  @Override
  public WriteResult write(@Nullable List<Write> writes) {
    var result =
        records()
            .write(Wire.required(writes, "list of writes").stream().map(Wire::decode).toList());
    WriteResult reply = new WriteResult().setChanged(result.changedEach());
    return transaction == null ? reply.setTime(result.time()) : reply;
  }

  @Override
  public void beginTransaction() {
    if (transaction != null) {
      throw new IllegalArgumentException("a transaction is already open; commit or abort it first");
    }
    transaction = environment().begin();
  }

  @Override
  public long commitTransaction() {
    environment();
    Transaction ending = transaction;
    if (ending == null) {
      throw new IllegalArgumentException("no transaction is open");
    }
    transaction = null;
    return ending.commit();
  }

  @Override
  public void abortTransaction() {
    if (transaction != null) {
      transaction.abort();
      transaction = null;
    }
  }

  @Override
  public long now() {
    environment();
    return database.now();
  }

  @Override
  public Map<String, Long> stats() {
    Statistics counts = environment().statistics();
    return Map.of(
        "records", counts.records(),
        "links", counts.links(),
        "indexBytes", counts.indexBytes(),
        "undoEntries", counts.undoEntries(),
        "openTransactions", counts.openTransactions(),
        "storeReads", counts.storeReads(),
        "commits", counts.commits(),
        "syncs", counts.syncs());
  }

  private List<Map<String, List<Long>>> links(
      List<Long> records, Direction direction, @Nullable LinkOptions given) {
    LinkOptions options = given == null ? new LinkOptions() : given;
    Page page = Wire.decode(options, ReplyBudget.MAX_ENTRIES + 1);
    return read(
        options.isSetTime(),
        options.getTime(),
        view -> {
          ReplyBudget budget = new ReplyBudget();
          List<Map<String, List<Long>>> each = new ArrayList<>(records.size());
          for (long record : records) {
            Links links = view.links(record, direction, page);
            budget.spend(links.count());
            each.add(Wire.encode(links));
          }
          return each;
        });
  }

  private static Map<String, List<Value>> fields(
      View view, long record, @Nullable List<String> keys, ReplyBudget budget) {
    var found = keys == null ? view.get(record) : Maps.toMap(keys, key -> view.get(record, key));
    Map<String, List<Value>> fields = new LinkedHashMap<>();
    found.forEach(
        (key, values) -> {
          if (!values.isEmpty()) {
            fields.put(key, values.stream().map(budget::spend).map(Wire::encode).toList());
          }
        });
    return fields;
  }

  private <T> T read(boolean atTime, long time, Function<View, T> reader) {
    return atTime ? records().readAt(time, reader) : records().read(reader);
  }

  private Records records() {
    return transaction == null ? environment() : transaction;
  }

  private Environment environment() {
    if (environment == null) {
      throw new AccessException("log in first");
    }
    return environment;
  }
}
