package dev.tendril.client;

import dev.tendril.thrift.Write;
import dev.tendril.thrift.WriteResult;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reading and writing records. On a {@link TendrilClient} each call stands alone, and a write is on
 * disk when it returns. On a {@link Transaction} the calls commit together. Any call may throw
 * {@link TendrilException}. Maps are ordered by key and leave out keys that have nothing.
 */
public abstract sealed class Operations permits TendrilClient, Transaction {
  Operations() {}

  /** For a call that may be made again, on another node, if its answer is lost. */
  abstract <T> T call(Connection.Call<T> call);

  /** For one that may not. */
  abstract <T> T callOnce(Connection.Call<T> call);

  abstract WriteResult send(List<Write> writes);

  /** Who links to the record: key to ids, ascending. */
  public final Map<String, List<Long>> trace(long record) {
    return trace(record, LinkQuery.ALL);
  }

  /** Some of the links to the record. */
  public final Map<String, List<Long>> trace(long record, LinkQuery query) {
    return ordered(call(server -> server.trace(record, query.options)));
  }

  /** The links to each record, in the order asked, all at one moment. */
  public final List<Map<String, List<Long>>> trace(List<Long> records, LinkQuery query) {
    return eachOrdered(call(server -> server.traceMany(records, query.options)));
  }

  /** Where the record links: key to ids, ascending. */
  public final Map<String, List<Long>> follows(long record) {
    return follows(record, LinkQuery.ALL);
  }

  /** Some of the links from the record. */
  public final Map<String, List<Long>> follows(long record, LinkQuery query) {
    return ordered(call(server -> server.follows(record, query.options)));
  }

  /** The links from each record, in the order asked, all at one moment. */
  public final List<Map<String, List<Long>>> follows(List<Long> records, LinkQuery query) {
    return eachOrdered(call(server -> server.followsMany(records, query.options)));
  }

  /** The record's values: key to values, oldest first. */
  public final Map<String, List<Object>> get(long record) {
    return get(record, ReadQuery.ALL);
  }

  /** Some of the record's values. */
  public final Map<String, List<Object>> get(long record, ReadQuery query) {
    return get(List.of(record), query).get(0);
  }

  /** The values of each record, in the order asked, all at one moment. */
  public final List<Map<String, List<Object>>> get(List<Long> records, ReadQuery query) {
    return call(server -> server.get(records, query.options)).stream()
        .map(fields -> WireValues.convert(fields, WireValues::decodeAll))
        .toList();
  }

  /** The properties of a link, or nothing if there is no such link. */
  public final Optional<Map<String, Object>> properties(
      long source, String key, long target, ReadQuery query) {
    return Optional.ofNullable(
            call(server -> server.properties(source, key, target, query.options)).getProperties())
        .map(properties -> WireValues.convert(properties, WireValues::decode));
  }

  /** The records that meet a condition such as {@code friends.age > 30}, ascending. */
  public final List<Long> find(String condition) {
    return find(condition, FindQuery.ALL).records();
  }

  /** The records that meet a condition, with how they were found. */
  public final Found find(String condition, FindQuery query) {
    return new Found(call(server -> server.find(condition, query.options)));
  }

  /** The records that hold exactly one of the values under the key, ascending. Case counts. */
  public final List<Long> lookup(String key, List<?> values, ReadQuery query) {
    var wanted = values.stream().map(WireValues::encode).toList();
    return call(server -> server.lookup(key, wanted, query.options));
  }

  /**
   * {@code sum}, {@code avg}, {@code count}, {@code min} or {@code max} of a key, over the records
   * that meet the condition, or over all if it is null. Empty if there is nothing to calculate
   * with.
   */
  public final Optional<Object> calculate(
      String calculation, String key, @Nullable String condition, FindQuery query) {
    return Optional.ofNullable(
            call(server -> server.calculate(calculation, key, condition, query.options)).getValue())
        .map(WireValues::decode);
  }

  /** Paths, components, ranks and ancestry, over all outgoing links until narrowed. */
  public final GraphQuery graph() {
    return new GraphQuery(this);
  }

  /** Every value and link of these records, in exactly its stored type. */
  public final List<Entry> export(List<Long> records, ReadQuery query) {
    return call(server -> server.exportRecords(records, query.options)).stream()
        .map(ExportIterator::entry)
        .toList();
  }

  /** The keys that hold a value in some record, in order. */
  public final List<String> keys(ReadQuery query) {
    return call(server -> server.keys(query.options));
  }

  /** The changes to a record, oldest first. */
  public final List<Event> history(long record, ReadQuery query) {
    return call(server -> server.history(record, query.options)).stream().map(Event::new).toList();
  }

  /**
   * Merges the other records into the first: it gains their values and the links that pointed at
   * them, and they are emptied. Answers false and changes nothing if one of them links to another,
   * or if some record links to two of them under one key.
   */
  public final boolean consolidate(List<Long> records) {
    return callOnce(server -> server.consolidate(records));
  }

  /** Applies the batch in order, all or none. */
  public final Written write(Batch batch) {
    return new Written(send(batch.writes));
  }

  /** See {@link Batch#add}. */
  public final Written add(long record, String key, Object value) {
    return write(new Batch().add(record, key, value));
  }

  /** See {@link Batch#remove}. */
  public final Written remove(long record, String key, Object value) {
    return write(new Batch().remove(record, key, value));
  }

  /** See {@link Batch#set}. */
  public final Written set(long record, String key, Object value) {
    return write(new Batch().set(record, key, value));
  }

  /** See {@link Batch#link(long, String, long)}. */
  public final Written link(long source, String key, long target) {
    return write(new Batch().link(source, key, target));
  }

  /** See {@link Batch#link(long, String, long, Map)}. */
  public final Written link(long source, String key, long target, Map<String, ?> properties) {
    return write(new Batch().link(source, key, target, properties));
  }

  /** See {@link Batch#unlink}. */
  public final Written unlink(long source, String key, long target) {
    return write(new Batch().unlink(source, key, target));
  }

  /** See {@link Batch#clear(long, String)}. */
  public final Written clear(long record, String key) {
    return write(new Batch().clear(record, key));
  }

  /** See {@link Batch#clear(long)}. */
  public final Written clear(long record) {
    return write(new Batch().clear(record));
  }

  /** See {@link Batch#delete}. */
  public final Written delete(long record) {
    return write(new Batch().delete(record));
  }

  private static Map<String, List<Long>> ordered(Map<String, List<Long>> links) {
    return WireValues.convert(links, ids -> ids);
  }

  private static List<Map<String, List<Long>>> eachOrdered(List<Map<String, List<Long>>> each) {
    return each.stream().map(Operations::ordered).toList();
  }
}
