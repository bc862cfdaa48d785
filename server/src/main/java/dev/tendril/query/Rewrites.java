package dev.tendril.query;

import dev.tendril.storage.Records;
import dev.tendril.storage.Value;
import dev.tendril.storage.View;
import dev.tendril.storage.Write;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Writes that depend on what is there. Where writes are returned, apply them in the transaction
 * that lent the view.
 */
public final class Rewrites {
  private Rewrites() {}

  /**
   * Merges the other records into the first: it gains their values and the links that pointed at
   * them, properties included, and they are emptied.
   *
   * @return false, with no change, if fewer than two distinct records are given, if one of them
   *     links to another, or if some record links to two of them under one key
   */
  public static boolean consolidate(Records target, Collection<Long> records) {
    return target.transact(
        transaction ->
            transaction.read(view -> merging(view, records)).map(transaction::write).isPresent());
  }

  private static Optional<List<Write>> merging(View view, Collection<Long> records) {
    Set<Long> members = new LinkedHashSet<>(records);
    if (members.size() < 2) {
      return Optional.empty();
    }
    long destination = members.iterator().next();
    List<Write> writes = new ArrayList<>();
    Set<Map.Entry<String, Long>> linkingFields = new HashSet<>();
    for (long member : members) {
      List<Map.Entry<String, Long>> incoming = new ArrayList<>();
      view.trace(member).forEachLink((key, source) -> incoming.add(Map.entry(key, source)));
      for (Map.Entry<String, Long> link : incoming) {
        long source = link.getValue();
        boolean staysAsItIs = member == destination && source == destination;
        if ((members.contains(source) && !staysAsItIs) || !linkingFields.add(link)) {
          return Optional.empty();
        }
        if (member != destination) {
          writes.add(Write.unlink(source, link.getKey(), member));
          writes.add(
              copy(
                  view,
                  source,
                  link.getKey(),
                  Value.link(member),
                  source,
                  Value.link(destination)));
        }
      }
    }
    Set<Map.Entry<String, Value>> copied = new HashSet<>();
    for (long member : members) {
      view.get(member)
          .forEach(
              (key, values) -> {
                for (Value value : values) {
                  if (copied.add(Map.entry(key, value)) && member != destination) {
                    writes.add(copy(view, member, key, value, destination, value));
                  }
                }
              });
      if (member != destination) {
        writes.add(Write.clear(member));
      }
    }
    return Optional.of(writes);
  }

  /** Makes a field as it was at a time, link properties included, by new writes. */
  public static List<Write> revert(View view, long record, String key, long time) {
    return view.at(
        time,
        then -> {
          List<Value> wanted = then.get(record, key);
          List<Write> writes = removeOthers(view, record, key, wanted);
          wanted.forEach(value -> writes.add(copy(then, record, key, value, record, value)));
          return writes;
        });
  }

  /** Makes a field hold exactly these values, touching only the differences. */
  public static List<Write> reconcile(
      View view, long record, String key, Collection<Value> wanted) {
    List<Write> writes = removeOthers(view, record, key, wanted);
    wanted.forEach(value -> writes.add(Write.add(record, key, value)));
    return writes;
  }

  private static List<Write> removeOthers(
      View view, long record, String key, Collection<Value> kept) {
    Set<Value> keep = new HashSet<>(kept);
    List<Write> writes = new ArrayList<>();
    for (Value value : view.get(record, key)) {
      if (!keep.contains(value)) {
        writes.add(Write.remove(record, key, value));
      }
    }
    return writes;
  }

  /**
   * Writes {@code newValue} to {@code newRecord}, with the properties of the link it stands for.
   */
  private static Write copy(
      View view, long record, String key, Value value, long newRecord, Value newValue) {
    return value.isLink()
        ? Write.link(
            newRecord,
            key,
            newValue.asLong(),
            view.properties(record, key, value.asLong()).orElseThrow())
        : Write.add(newRecord, key, newValue);
  }
}
