package dev.tendril.importer;

import dev.tendril.client.Loader;
import dev.tendril.storage.Keys;
import dev.tendril.storage.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes the rows that readers find, keeps the good ones in a spool, and replays them into a load.
 */
final class Intake implements AutoCloseable {
  private static final int NO_TARGET = -1;
  private static final int BAD_ROWS_LISTED = 20;
  private static final int MOST_PROPERTY_CHARACTERS = 16 << 20;

  final ImportOptions options;
  final Notices notices;
  final Ids ids = new Ids();

  /** The file being read. */
  String file = "";

  long rows;
  long skipped;
  long repeatedRecords;
  int firstRepeatedRecord;

  private final BitSet mirrorRows = new BitSet();
  private final Spool spool = new Spool();
  private final Map<String, String> keyOfName = new HashMap<>();

  /** A key, or a column whose text is converted on replay. */
  private final List<Object> slots = new ArrayList<>();

  private final Map<Object, Integer> slotNumbers = new HashMap<>();

  Intake(ImportOptions options, Notices notices) throws IOException {
    this.options = options;
    this.notices = notices;
  }

  /** The key for a header or a label, which is reported if it had to be changed. */
  String keyFor(String name) {
    return keyOfName.computeIfAbsent(
        name,
        unused -> {
          String key = validKey(name);
          if (!key.equals(name)) {
            notices.say(
                "%s: %s is not a valid key, and becomes %s"
                    .formatted(file, BadRow.quote(name), key));
          }
          return key;
        });
  }

  /** One row of a record file. */
  void record(long line, Id id, List<Cell> cells) {
    int number = ids.numberOf(id, file, line);
    if (ids.listed.get(number) && repeatedRecords++ == 0) {
      firstRepeatedRecord = number;
    }
    ids.listed.set(number);
    spoolRow(line, number, NO_TARGET, null, cells);
  }

  /** Values of a record, or only its id, that do not make the files a list of records. */
  void values(long line, Id id, List<Cell> cells) {
    spoolRow(line, ids.numberOf(id, file, line), NO_TARGET, null, cells);
  }

  /** A link under {@code key}, or (null) under {@code --key}. */
  void link(
      long line, Id from, @Nullable String key, Id to, List<Cell> properties, boolean undirected) {
    checkProperties(properties);
    int source = ids.numberOf(from, file, line);
    int target = ids.numberOf(to, file, line);
    String name = key == null ? options.key : key;
    spoolRow(line, source, target, name, properties);
    if ((undirected || options.undirected) && source != target) {
      mirrorRows.set(Math.toIntExact(rows));
      spoolRow(line, target, source, name, properties);
    }
  }

  /** Stops the import, unless bad rows are to be skipped. */
  void bad(long line, BadRow row) {
    String problem = file + ":" + line + ": " + row.getMessage();
    if (!options.skipBad) {
      throw new IllegalArgumentException(problem + "; mend the row or give --skip-bad");
    }
    if (skipped++ < BAD_ROWS_LISTED) {
      notices.always("skipped " + problem);
    }
  }

  static void checkProperties(List<Cell> properties) {
    if (properties.size() < 2) {
      return;
    }
    Set<String> names = new HashSet<>();
    long characters = 0;
    for (Cell property : properties) {
      characters += property.value() instanceof String text ? text.length() : 0;
      if (!names.add(property.key())) {
        throw new BadRow(property.label(), "the link has two values for " + property.key());
      }
      if (names.size() > Limits.LINK_PROPERTIES || characters > MOST_PROPERTY_CHARACTERS) {
        throw new BadRow(
            property.label(),
            "a link has at most %,d properties, of %,d characters"
                .formatted(Limits.LINK_PROPERTIES, MOST_PROPERTY_CHARACTERS));
      }
    }
  }

  /**
   * Sends every row but the links that touch {@code leftOut}. Returns the ids that got something.
   */
  BitSet replay(Loader loader, BitSet leftOut, LongConsumer progress) throws IOException {
    BitSet stored = new BitSet();
    boolean leavesOut = !leftOut.isEmpty();
    spool.rewind();
    for (long row = 0; row < rows; row++) {
      int source = spool.getInt();
      int target = spool.getInt();
      String key = target == NO_TARGET ? null : (String) slots.get(spool.getInt());
      int count = spool.getInt();
      Map<String, Object> properties = count == 0 ? Map.of() : new HashMap<>();
      for (int cell = 0; cell < count; cell++) {
        Object slot = slots.get(spool.getInt());
        String name = slot instanceof Column column ? column.key : (String) slot;
        Object value =
            slot instanceof Column column
                ? column.convert((String) spool.getValue())
                : spool.getValue();
        if (key == null) {
          loader.add(ids.record(source), name, value);
          stored.set(source);
        } else {
          properties.put(name, value);
        }
      }
      if (key != null && leavesOut && (leftOut.get(source) || leftOut.get(target))) {
        skipped += mirrorRows.get((int) row) ? 0 : 1;
      } else if (key != null) {
        loader.link(ids.record(source), key, ids.record(target), properties);
        stored.set(source);
        stored.set(target);
      }
      progress.accept(1);
    }
    return stored;
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }

  private void spoolRow(long line, int source, int target, @Nullable String key, List<Cell> cells) {
    rows++;
    spool.putInt(source);
    spool.putInt(target);
    if (key != null) {
      spool.putInt(slotOf(key));
    }
    spool.putInt(cells.size());
    for (Cell cell : cells) {
      Column column = cell.column();
      if (column != null) {
        column.observe((String) cell.value(), line);
      }
      spool.putInt(slotOf(column == null ? cell.key() : column));
      spool.putValue(cell.value());
    }
  }

  private int slotOf(Object keyOrColumn) {
    Integer number = slotNumbers.get(keyOrColumn);
    if (number == null) {
      number = slots.size();
      slots.add(keyOrColumn);
      slotNumbers.put(keyOrColumn, number);
    }
    return number;
  }

  private static String validKey(String name) {
    if (Keys.isValid(name)) {
      return name;
    }
    StringBuilder key = new StringBuilder();
    name.codePoints()
        .takeWhile(next -> key.length() < Limits.KEY_LENGTH - 8)
        .forEach(next -> key.appendCodePoint(Keys.allows(next) ? next : ' '));
    return key.toString().isBlank() ? "unnamed" : key.toString().strip().replaceAll(" +", "_");
  }
}
