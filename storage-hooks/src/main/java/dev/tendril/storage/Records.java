package dev.tendril.storage;

import dev.tendril.graph.Direction;
import dev.tendril.graph.Links;
import dev.tendril.graph.Page;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Reading and writing records. On an {@link Environment} each call stands alone, and a write is on
 * disk when it returns. On a {@link Transaction} the calls commit together.
 *
 * <p>The abstract methods do everything, and the rest are shorthands. {@link Write} says what each
 * write means.
 */
public abstract sealed class Records permits Environment, Transaction {
  Records() {}

  /** Runs {@code reader} on the present state, which does not change under it. */
  public abstract <T> T read(Function<View, T> reader);

  /**
   * Runs {@code reader} on the state after all commits at or before {@code time}, in microseconds.
   * A time in the future means the present.
   */
  public abstract <T> T readAt(long time, Function<View, T> reader);

  /** Applies the writes in order, all or none. */
  public abstract WriteResult write(List<Write> writes);

  /** Runs {@code work} in a transaction: this one, or one of its own that is committed after. */
  public abstract <T> T transact(Function<Transaction, T> work);

  /** One page of the record's links. */
  public Links links(long record, Direction direction, Page page) {
    return read(view -> view.links(record, direction, page));
  }

  /** Who links to the record, by key. */
  public final Links trace(long record) {
    return links(record, Direction.IN, Page.ALL);
  }

  /** Where the record links, by key. */
  public final Links follows(long record) {
    return links(record, Direction.OUT, Page.ALL);
  }

  /** The record's keys in order, each with its values, oldest first. */
  public final Map<String, List<Value>> get(long record) {
    return read(view -> view.get(record));
  }

  /** The values of one field, oldest first. */
  public final List<Value> get(long record, String key) {
    return read(view -> view.get(record, key));
  }

  /** See {@link Write#add}. */
  public final WriteResult add(long record, String key, Value value) {
    return write(List.of(Write.add(record, key, value)));
  }

  /** See {@link Write#remove}. */
  public final WriteResult remove(long record, String key, Value value) {
    return write(List.of(Write.remove(record, key, value)));
  }

  /** See {@link Write#set}. */
  public final WriteResult set(long record, String key, Value value) {
    return write(List.of(Write.set(record, key, value)));
  }

  /** See {@link Write#link(long, String, long)}. */
  public final WriteResult link(long source, String key, long target) {
    return write(List.of(Write.link(source, key, target)));
  }

  /** See {@link Write#link(long, String, long, Map)}. */
  public final WriteResult link(
      long source, String key, long target, Map<String, Value> properties) {
    return write(List.of(Write.link(source, key, target, properties)));
  }

  /** See {@link Write#unlink}. */
  public final WriteResult unlink(long source, String key, long target) {
    return write(List.of(Write.unlink(source, key, target)));
  }

  /** See {@link Write#clear(long, String)}. */
  public final WriteResult clear(long record, String key) {
    return write(List.of(Write.clear(record, key)));
  }

  /** See {@link Write#clear(long)}. */
  public final WriteResult clear(long record) {
    return write(List.of(Write.clear(record)));
  }

  /** See {@link Write#delete}. */
  public final WriteResult delete(long record) {
    return write(List.of(Write.delete(record)));
  }
}
