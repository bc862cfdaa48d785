package dev.tendril.storage;

import com.google.common.collect.ImmutableSortedMap;
import dev.tendril.graph.Links;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A {@link Loader}'s uncommitted additions. Links, which come in millions, lie in primitive arrays.
 * After {@link #sort}, links and values are each distinct and in the order of their rows.
 */
final class Staging {
  /** With room for the arrays' growth and for sorting by target. */
  private static final int BYTES_PER_LINK = 56;

  private static final int BYTES_PER_PROPERTIES = 48;
  private static final int BYTES_PER_VALUE = 240;

  /** A value with its row key in {@code records}, less the environment. */
  static final class StagedValue {
    final Fact fact;
    final byte[] order;

    StagedValue(Fact fact) {
      this.fact = fact;
      order = new RowFormat(0).recordRow(fact.record(), fact.key(), fact.value());
    }
  }

  final List<StagedValue> values = new ArrayList<>();

  private final List<String> keys = new ArrayList<>();
  private final Object2IntMap<String> keyNumbers = new Object2IntOpenHashMap<>();

  /** Encoded properties, by the link's ordinal. */
  private final Int2ObjectMap<byte[]> properties = new Int2ObjectOpenHashMap<>();

  private long[] sources = new long[0];
  private long[] targets = new long[0];

  /** The key's number in the high half, and in the low half the ordinal: the place in the load. */
  private long[] tags = new long[0];

  private int links;
  private int nextOrdinal;
  private long bytes;

  void addValue(long record, String key, Value value) {
    Fact fact =
        new Fact(record, keys.get(numberOf(key)), value, Map.of(), Fact.STAGED, nextOrdinal++);
    values.add(new StagedValue(fact));
    bytes += BYTES_PER_VALUE + 2 * fact.roughBytes();
  }

  void addLink(long source, String key, long target, Map<String, Value> given) {
    long tag = (long) numberOf(key) << Integer.SIZE | nextOrdinal;
    if (links == sources.length) {
      sources = LongArrays.grow(sources, links + 1);
      targets = LongArrays.grow(targets, links + 1);
      tags = LongArrays.grow(tags, links + 1);
    }
    sources[links] = source;
    targets[links] = target;
    tags[links++] = tag;
    if (!given.isEmpty()) {
      byte[] encoded =
          RowFormat.putProperties(new Bytes(), ImmutableSortedMap.copyOf(given)).toArray();
      properties.put(nextOrdinal, encoded);
      bytes += BYTES_PER_PROPERTIES + encoded.length;
    }
    nextOrdinal++;
    bytes += BYTES_PER_LINK;
  }

  long bytes() {
    return bytes;
  }

  int links() {
    return links;
  }

  long source(int link) {
    return sources[link];
  }

  long target(int link) {
    return targets[link];
  }

  int keyNumber(int link) {
    return (int) (tags[link] >>> Integer.SIZE);
  }

  String key(int link) {
    return keys.get(keyNumber(link));
  }

  int ordinal(int link) {
    return (int) tags[link];
  }

  List<String> keys() {
    return keys;
  }

  Fact link(int link, long added) {
    byte[] encoded = properties.get(ordinal(link));
    Map<String, Value> decoded =
        encoded == null ? Map.of() : RowFormat.properties(ByteBuffer.wrap(encoded));
    return new Fact(
        source(link), key(link), Value.link(target(link)), decoded, added, ordinal(link));
  }

  /** After {@link #sort}: the source of each link under the key. */
  long[] sourcesUnder(String key) {
    return IntStream.range(0, links)
        .filter(link -> key(link).equals(key))
        .mapToLong(this::source)
        .toArray();
  }

  /** After {@link #sort}: the record's links under one key, with those that are staged. */
  Links withTargetsOf(long record, String key, Links present) {
    LongStream.Builder all = LongStream.builder();
    present.forEachLink((name, target) -> all.add(target));
    int link = Arrays.binarySearch(sources, 0, links, record);
    while (link > 0 && sources[link - 1] == record) {
      link--;
    }
    for (; link >= 0 && link < links && sources[link] == record; link++) {
      if (key(link).equals(key)) {
        all.add(targets[link]);
      }
    }
    Links.Builder merged = new Links.Builder();
    all.build().sorted().distinct().forEach(target -> merged.add(key, target));
    return merged.build();
  }

  /** Drops repeats, keeping the first one's place and the last one's properties. */
  void sort(LoadCounts counts) {
    values.sort((left, right) -> Arrays.compareUnsigned(left.order, right.order));
    int distinct = 0;
    for (StagedValue value : values) {
      if (distinct == 0 || !Arrays.equals(value.order, values.get(distinct - 1).order)) {
        values.set(distinct++, value);
      }
    }
    values.subList(distinct, values.size()).clear();

    numberKeysInOrder();
    sortLinks();
    dropRepeatedLinks(counts);
  }

  private int numberOf(String key) {
    int number = keyNumbers.getOrDefault(key, -1);
    if (number < 0) {
      number = keys.size();
      keys.add(Keys.check(key));
      keyNumbers.put(key, number);
    }
    return number;
  }

  private void numberKeysInOrder() {
    keys.sort(Links.KEY_ORDER);
    long[] ranks = new long[keys.size()];
    for (int rank = 0; rank < ranks.length; rank++) {
      ranks[keyNumbers.getInt(keys.get(rank))] = rank;
    }
    for (int link = 0; link < links; link++) {
      tags[link] = ranks[keyNumber(link)] << Integer.SIZE | ordinal(link);
    }
  }

  /** By source and key in one radix sort, then each of those short runs by target. */
  private void sortLinks() {
    long[] targetByOrdinal = new long[nextOrdinal];
    for (int link = 0; link < links; link++) {
      targetByOrdinal[ordinal(link)] = targets[link];
    }
    LongArrays.radixSort(sources, tags, 0, links);
    for (int link = 0; link < links; link++) {
      targets[link] = targetByOrdinal[ordinal(link)];
    }
    int start = 0;
    for (int end = 1; end <= links; end++) {
      if (end == links || !sameField(start, end)) {
        LongArrays.quickSort(targets, tags, start, end);
        start = end;
      }
    }
  }

  private void dropRepeatedLinks(LoadCounts counts) {
    int distinct = 0;
    for (int link = 0; link < links; link++) {
      int first = distinct - 1;
      if (first >= 0 && sameField(first, link) && targets[first] == targets[link]) {
        counts.repeats++;
        byte[] later = properties.remove(ordinal(link));
        counts.differingRepeats += Arrays.equals(later, properties.get(ordinal(first))) ? 0 : 1;
        if (later != null) {
          properties.put(ordinal(first), later);
        }
      } else {
        sources[distinct] = sources[link];
        targets[distinct] = targets[link];
        tags[distinct++] = tags[link];
      }
    }
    links = distinct;
  }

  private boolean sameField(int link, int other) {
    return sources[link] == sources[other] && keyNumber(link) == keyNumber(other);
  }
}
