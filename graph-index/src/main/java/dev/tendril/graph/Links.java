package dev.tendril.graph;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ObjLongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some links of one record: each key with the records at the far end. Keys are in {@link
 * #KEY_ORDER}, ids ascend, and no key is empty.
 *
 * <p>An immutable map over primitive arrays. The indexed accessors read it without boxing.
 */
public final class Links extends AbstractMap<String, Set<Long>> {
  /** Orders keys by code point, which is also the order of their UTF-8 bytes. */
  public static final Comparator<String> KEY_ORDER = Links::compareByCodePoint;

  /** No links. */
  public static final Links NONE = new Links(new String[0], new int[0], 0, new long[0]);

  private final String[] keys;
  private final int[] ends;
  private final int keyCount;
  private final long[] records;

  Links(String[] keys, int[] ends, int keyCount, long[] records) {
    this.keys = keys;
    this.ends = ends;
    this.keyCount = keyCount;
    this.records = records;
  }

  /** The number of keys. */
  @Override
  public int size() {
    return keyCount;
  }

  /** The number of links under all keys. */
  public int count() {
    return start(keyCount);
  }

  /** The key at {@code keyIndex}, from 0 to {@link #size}. */
  public String key(int keyIndex) {
    return keys[Objects.checkIndex(keyIndex, keyCount)];
  }

  /** A copy of the ids under the key at {@code keyIndex}. */
  public long[] records(int keyIndex) {
    int end = ends[Objects.checkIndex(keyIndex, keyCount)];
    return Arrays.copyOfRange(records, start(keyIndex), end);
  }

  /** The far end of the link at {@code linkIndex}, from 0 to {@link #count}, across all keys. */
  public long record(int linkIndex) {
    return records[Objects.checkIndex(linkIndex, count())];
  }

  /** Gives each link's key and far end to {@code action}, in order. */
  public void forEachLink(ObjLongConsumer<String> action) {
    for (int key = 0; key < keyCount; key++) {
      for (int link = start(key); link < ends[key]; link++) {
        action.accept(keys[key], records[link]);
      }
    }
  }

  @Override
  public @Nullable Set<Long> get(@Nullable Object key) {
    int index =
        key instanceof String name ? Arrays.binarySearch(keys, 0, keyCount, name, KEY_ORDER) : -1;
    return index < 0 ? null : recordSet(index);
  }

  @Override
  public boolean containsKey(@Nullable Object key) {
    return get(key) != null;
  }

  @Override
  public Set<Map.Entry<String, Set<Long>>> entrySet() {
    return new AbstractSet<>() {
      @Override
      public int size() {
        return keyCount;
      }

      @Override
      public Iterator<Map.Entry<String, Set<Long>>> iterator() {
        return IntStream.range(0, keyCount)
            .mapToObj(index -> Map.entry(keys[index], recordSet(index)))
            .iterator();
      }
    };
  }

  /** The distinct far ends under all keys, ascending. */
  Set<Long> distinctRecords() {
    long[] distinct = Arrays.stream(records, 0, count()).sorted().toArray();
    int size = 0;
    for (long record : distinct) {
      if (size == 0 || distinct[size - 1] != record) {
        distinct[size++] = record;
      }
    }
    return new SortedIds(distinct, 0, size);
  }

  private Set<Long> recordSet(int keyIndex) {
    return new SortedIds(records, start(keyIndex), ends[keyIndex]);
  }

  private int start(int keyIndex) {
    return keyIndex == 0 ? 0 : ends[keyIndex - 1];
  }

  private static int compareByCodePoint(String left, String right) {
    int shared = Math.min(left.length(), right.length());
    for (int i = 0; i < shared; i++) {
      if (left.charAt(i) != right.charAt(i)) {
        return Integer.compare(left.codePointAt(i), right.codePointAt(i));
      }
    }
    return Integer.compare(left.length(), right.length());
  }

  /** Collects links that arrive in order. Not thread-safe. */
  public static final class Builder {
    private String[] keys = new String[4];
    private int[] ends = new int[4];
    private long[] records;
    private int keyCount;
    private int count;

    /** Starts empty. */
    public Builder() {
      this(16);
    }

    Builder(int expectedLinks) {
      records = new long[expectedLinks];
    }

    /**
     * Appends a link.
     *
     * @throws IllegalArgumentException if it does not come after the previous one
     */
    public void add(String key, long record) {
      if (keyCount == 0 || !key.equals(keys[keyCount - 1])) {
        startKey(key);
      } else if (record <= records[count - 1]) {
        throw new IllegalArgumentException("links out of order at " + key + " " + record);
      }
      if (count == records.length) {
        records = LongArrays.grow(records, count + 1);
      }
      records[count++] = record;
      ends[keyCount - 1] = count;
    }

    /** The number of links so far. */
    public int count() {
      return count;
    }

    /** The links so far. */
    public Links build() {
      return new Links(keys, ends.clone(), keyCount, records);
    }

    private void startKey(String key) {
      if (keyCount > 0 && KEY_ORDER.compare(key, keys[keyCount - 1]) < 0) {
        throw new IllegalArgumentException("keys out of order at " + key);
      }
      if (keyCount == keys.length) {
        keys = Arrays.copyOf(keys, keyCount * 2);
        ends = Arrays.copyOf(ends, keyCount * 2);
      }
      keys[keyCount++] = key;
    }
  }
}
