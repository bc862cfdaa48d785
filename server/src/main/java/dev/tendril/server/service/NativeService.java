package dev.tendril.server.service;

import static dev.tendril.server.service.Wire.required;
import static java.util.Objects.requireNonNullElseGet;

import com.google.common.collect.Maps;
import dev.tendril.graph.Direction;
import dev.tendril.graph.Page;
import dev.tendril.query.Calculation;
import dev.tendril.query.ConditionText;
import dev.tendril.query.KeyPath;
import dev.tendril.query.Order;
import dev.tendril.query.Query;
import dev.tendril.query.Rewrites;
import dev.tendril.server.access.Accounts;
import dev.tendril.server.access.Permission;
import dev.tendril.server.cluster.Node;
import dev.tendril.storage.Keys;
import dev.tendril.storage.Statistics;
import dev.tendril.text.Times;
import dev.tendril.thrift.Access;
import dev.tendril.thrift.Calculated;
import dev.tendril.thrift.Event;
import dev.tendril.thrift.ExportPage;
import dev.tendril.thrift.FindOptions;
import dev.tendril.thrift.Found;
import dev.tendril.thrift.LinkOptions;
import dev.tendril.thrift.LinkProperties;
import dev.tendril.thrift.LoadPart;
import dev.tendril.thrift.Login;
import dev.tendril.thrift.ReadOptions;
import dev.tendril.thrift.RequestId;
import dev.tendril.thrift.User;
import dev.tendril.thrift.UserChange;
import dev.tendril.thrift.Value;
import dev.tendril.thrift.Write;
import dev.tendril.thrift.WriteResult;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The calls of {@code tendril.thrift}, for one connection. */
final class NativeService extends GraphCalls {
  NativeService(NativeSession session) {
    super(session);
  }

  @Override
  public void login(@Nullable Login login) {
    session.login(required(login, "login"));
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
    return links(required(records, "list of records"), Direction.IN, options);
  }

  @Override
  public List<Map<String, List<Long>>> followsMany(
      @Nullable List<Long> records, @Nullable LinkOptions options) {
    return links(required(records, "list of records"), Direction.OUT, options);
  }

  @Override
  public List<Map<String, List<Value>>> get(
      @Nullable List<Long> records, @Nullable ReadOptions options) {
    Map<String, KeyPath> keys =
        options == null || !options.isSetKeys()
            ? null
            : Maps.toMap(options.getKeys(), KeyPath::parse);
    return read(
        options,
        query ->
            required(records, "list of records").stream()
                .map(record -> fields(query, record, keys))
                .toList());
  }

  @Override
  public LinkProperties properties(
      long source, @Nullable String key, long target, @Nullable ReadOptions options) {
    return read(options, query -> query.view().properties(source, required(key, "key"), target))
        .map(found -> Maps.filterKeys(Wire.encodeAll(found), name -> wants(options, name)))
        .map(found -> new LinkProperties().setProperties(found))
        .orElseGet(LinkProperties::new);
  }

  @Override
  public Found find(@Nullable String condition, @Nullable FindOptions given) {
    FindOptions options = requireNonNullElseGet(given, FindOptions::new);
    return session.read(
        options.isSetTime(),
        options.getTime(),
        query -> {
          List<Long> records = matches(query, required(condition, "condition"), options);
          return new Found(
              records,
              query.work().steps(),
              query.work().valuesRead(),
              query.work().linksFollowed());
        });
  }

  @Override
  public List<Long> lookup(
      @Nullable String key, @Nullable List<Value> values, @Nullable ReadOptions options) {
    var wanted = required(values, "list of values").stream().map(Wire::decode).toList();
    return read(options, query -> query.lookup(Keys.check(required(key, "key")), wanted));
  }

  @Override
  public Calculated calculate(
      @Nullable String name,
      @Nullable String key,
      @Nullable String condition,
      @Nullable FindOptions given) {
    FindOptions options = requireNonNullElseGet(given, FindOptions::new);
    Calculation calculation =
        Calculation.named(required(name, "calculation"))
            .orElseThrow(
                () -> new IllegalArgumentException("a calculation is sum, avg, count, min or max"));
    KeyPath path = KeyPath.parse(required(key, "key"));
    return session
        .read(
            options.isSetTime(),
            options.getTime(),
            query ->
                query.calculate(
                    calculation,
                    path,
                    condition == null ? null : matches(query, condition, options)))
        .map(result -> new Calculated().setValue(Wire.encode(result)))
        .orElseGet(Calculated::new);
  }

  @Override
  public List<Event> history(long record, @Nullable ReadOptions options) {
    List<String> keys = options == null || !options.isSetKeys() ? List.of() : options.getKeys();
    keys.forEach(Keys::check);
    return read(options, query -> query.history(record, keys.size() == 1 ? keys.get(0) : null))
        .stream()
        .filter(event -> wants(options, event.key()))
        .map(Wire::encode)
        .toList();
  }

  @Override
  public boolean consolidate(@Nullable List<Long> records) {
    return Rewrites.consolidate(
        session.records(Permission.WRITE), required(records, "list of records"));
  }

  @Override
  public WriteResult write(@Nullable List<Write> writes, @Nullable RequestId id) {
    var batch = required(writes, "list of writes").stream().map(Wire::decode).toList();
    var result =
        id == null
            ? session.records(Permission.WRITE).write(batch)
            : session
                .outsideATransaction(Permission.WRITE, "a write takes no id")
                .write(batch, session.ownId(id));
    WriteResult reply = new WriteResult().setChanged(result.changedEach());
    return result.time() == dev.tendril.storage.WriteResult.UNCOMMITTED
        ? reply
        : reply.setTime(result.time());
  }

  @Override
  public List<Long> identify(@Nullable String key, @Nullable List<String> texts) {
    return session.load().identify(required(key, "key"), required(texts, "list of texts"));
  }

  @Override
  public void load(@Nullable LoadPart part) {
    session.load().add(required(part, "part"));
  }

  @Override
  public Map<String, Long> finishLoad() {
    Load load = session.load();
    try {
      return load.finish();
    } finally {
      session.abort();
    }
  }

  @Override
  public ExportPage exportPage(long firstRecord, @Nullable ReadOptions options) {
    session.outsideATransaction(Permission.READ, "an export cannot run");
    return read(options, query -> ExportPages.read(query, firstRecord, key -> wants(options, key)));
  }

  @Override
  public List<Write> exportRecords(@Nullable List<Long> records, @Nullable ReadOptions options) {
    return read(
        options,
        query ->
            required(records, "list of records").stream()
                .flatMap(
                    record ->
                        ExportPages.writesOf(query, record, key -> wants(options, key)).stream())
                .toList());
  }

  @Override
  public List<String> keys(@Nullable ReadOptions options) {
    return read(options, query -> query.view().keys());
  }

  @Override
  public List<String> knownKeys() {
    return session.environment(Permission.READ).knownKeys();
  }

  @Override
  public void beginTransaction() {
    session.begin();
  }

  @Override
  public long commitTransaction(@Nullable RequestId id) {
    return session.commit(session.ownId(id));
  }

  @Override
  public void abortTransaction() {
    session.abort();
  }

  @Override
  public long now() {
    session.caller();
    Optional<Node> local =
        session
            .gate
            .node()
            .filter(node -> session.readsLocally() || (session.holdsWork() && !node.leads()));
    return local.isPresent() ? local.get().replica().appliedTime() : session.gate.promiseNow();
  }

  @Override
  public Map<String, Long> stats() {
    Statistics counts = session.environment(Permission.READ).statistics();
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

  @Override
  public List<User> users() {
    return session.gate.users(session.caller()).stream()
        .map(
            user ->
                new User(
                    user.name(),
                    user.admin(),
                    Maps.transformValues(user.grants(), grant -> Access.valueOf(grant.name()))))
        .toList();
  }

  @Override
  public void changeUser(@Nullable UserChange given) {
    UserChange change = required(given, "change");
    if (change.isRemove()) {
      session.gate.removeUser(session.caller(), change.getName());
      return;
    }
    Map<String, Permission> grants = new LinkedHashMap<>();
    if (change.isSetGrants()) {
      change
          .getGrants()
          .forEach(
              (where, access) ->
                  grants.put(where, Permission.valueOf(required(access, "known access").name())));
    }
    Boolean admin = change.isSetAdmin() ? change.isAdmin() : null;
    session.gate.changeUser(
        session.caller(),
        new Accounts.Change(
            change.getName(), change.isCreate(), change.getPassword(), admin, grants));
  }

  private List<Map<String, List<Long>>> links(
      List<Long> records, Direction direction, @Nullable LinkOptions given) {
    LinkOptions options = requireNonNullElseGet(given, LinkOptions::new);
    Page page = Wire.decode(options);
    return session.read(
        options.isSetTime(),
        options.getTime(),
        query -> {
          List<Map<String, List<Long>>> each = new ArrayList<>(records.size());
          records.forEach(record -> each.add(Wire.encode(query.links(record, direction, page))));
          return each;
        });
  }

  private List<Long> matches(Query query, String condition, FindOptions options) {
    var parameters = options.isSetParameters() ? Wire.decodeAll(options.getParameters()) : null;
    List<Order> orders =
        options.isSetOrder()
            ? options.getOrder().stream()
                .map(by -> new Order(KeyPath.parse(by.getKey()), by.isDescending(), null))
                .toList()
            : List.of();
    return query.arrange(
        query.find(ConditionText.parse(condition, Times.local(session.gate.now()), parameters)),
        orders,
        options.getSkip(),
        options.isSetLimit() ? options.getLimit() : Integer.MAX_VALUE);
  }

  private static Map<String, List<Value>> fields(
      Query query, long record, @Nullable Map<String, KeyPath> keys) {
    query.count(keys == null ? 1 : keys.size());
    var found =
        keys == null
            ? query.select(record)
            : Maps.transformValues(keys, key -> query.select(record, key));
    Map<String, List<Value>> fields = new LinkedHashMap<>();
    found.forEach(
        (key, values) -> {
          if (!values.isEmpty()) {
            fields.put(key, values.stream().map(Wire::encode).toList());
          }
        });
    return fields;
  }

  private static boolean wants(@Nullable ReadOptions options, String key) {
    return options == null || !options.isSetKeys() || options.getKeys().contains(key);
  }

  private <T> T read(@Nullable ReadOptions given, Function<Query, T> reader) {
    ReadOptions options = requireNonNullElseGet(given, ReadOptions::new);
    return session.read(options.isSetTime(), options.getTime(), reader);
  }
}
