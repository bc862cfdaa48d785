package dev.tendril.importer;

import com.google.common.collect.Lists;
import dev.tendril.client.Loader;
import dev.tendril.client.Operations;
import dev.tendril.client.ReadQuery;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The distinct ids of all files, numbered from 0, and the records that they come to name. */
final class Ids {
  private static final int PER_CALL = 2000;
  private static final int SAMPLED = 20;

  /** Those that some row of a record file has. */
  final BitSet listed = new BitSet();

  private final Long2IntMap byNumber = new Long2IntOpenHashMap();
  private final Object2IntMap<String> byText = new Object2IntOpenHashMap<>();
  private final List<@Nullable String> texts = new ArrayList<>();
  private final BitSet recordIds = new BitSet();

  /** The plain integers, and after {@link #resolve} the records. */
  private final LongArrayList numbers = new LongArrayList();

  private final List<String> firstFiles = new ArrayList<>();
  private final LongArrayList firstLines = new LongArrayList();

  int numberOf(Id id, String file, long line) {
    String text = id.text();
    int index =
        text == null ? byNumber.getOrDefault(id.number(), -1) : byText.getOrDefault(text, -1);
    if (index < 0) {
      index = size();
      if (text == null) {
        byNumber.put(id.number(), index);
      } else {
        byText.put(text, index);
      }
      texts.add(text);
      numbers.add(id.number());
      firstFiles.add(file);
      firstLines.add(line);
    }
    if (id.isRecordId()) {
      recordIds.set(index);
    }
    return index;
  }

  int size() {
    return texts.size();
  }

  /** Those that only links have, if the files list records at all. */
  BitSet unlisted() {
    BitSet unlisted = new BitSet();
    if (!listed.isEmpty()) {
      unlisted.set(0, size());
      unlisted.andNot(listed);
      unlisted.andNot(recordIds);
    }
    return unlisted;
  }

  OptionalInt firstText(BitSet among) {
    return among.stream().filter(index -> texts.get(index) != null).findFirst();
  }

  String describe(int index) {
    return BadRow.quote(spelling(index))
        + " at "
        + firstFiles.get(index)
        + ":"
        + firstLines.getLong(index);
  }

  /** Finds or makes a record for each of these ids as text, and stores the text there. */
  void resolve(BitSet wanted, String key, Loader loader) {
    IntArrayList indexes =
        IntArrayList.toList(wanted.stream().filter(index -> !recordIds.get(index)));
    List<String> spellings = indexes.intStream().mapToObj(this::spelling).toList();
    int next = 0;
    // All are found before any is written, since finding can fail.
    for (List<String> some : Lists.partition(spellings, PER_CALL)) {
      for (long record : loader.identify(key, some)) {
        numbers.set(indexes.getInt(next++), record);
      }
    }
    for (int i = 0; i < indexes.size(); i++) {
      loader.add(record(indexes.getInt(i)), key, spellings.get(i));
    }
    // A link committed before its record's id would be orphaned by a kill.
    loader.flush();
  }

  /** One of the first few integer ids that some record already has as text under the key. */
  OptionalInt knownAsText(String key, Operations database) {
    return IntStream.range(0, Math.min(size(), SAMPLED))
        .filter(
            index ->
                !recordIds.get(index)
                    && !database.lookup(key, List.of(spelling(index)), ReadQuery.ALL).stream()
                        .allMatch(holder -> holder == record(index)))
        .findFirst();
  }

  long record(int index) {
    return numbers.getLong(index);
  }

  private String spelling(int index) {
    String text = texts.get(index);
    return text == null ? Long.toString(numbers.getLong(index)) : text;
  }
}
