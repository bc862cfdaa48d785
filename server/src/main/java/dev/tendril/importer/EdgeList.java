package dev.tendril.importer;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import dev.tendril.client.Batch;
import dev.tendril.client.Link;
import dev.tendril.client.Operations;
import dev.tendril.text.Literals;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Links read from lines of {@code from to}, all checked before any is written. */
public final class EdgeList {
  private static final int BATCH_SIZE = 50_000;
  private static final Splitter FIELDS = Splitter.on(CharMatcher.whitespace()).omitEmptyStrings();

  private final LongArrayList sources = new LongArrayList();
  private final LongArrayList targets = new LongArrayList();

  /** Adds a file's links. Blank lines and {@code #} comments are skipped. */
  public void read(Path file) throws IOException {
    try (BufferedReader lines = Files.newBufferedReader(file, StandardCharsets.ISO_8859_1)) {
      int number = 0;
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        String place = file + ":" + ++number;
        int comment = line.indexOf('#');
        List<String> fields = FIELDS.splitToList(comment < 0 ? line : line.substring(0, comment));
        if (fields.size() == 2) {
          sources.add(id(fields.get(0), place));
          targets.add(id(fields.get(1), place));
        } else if (!fields.isEmpty()) {
          throw malformed(place, "expected 'from to' but found " + fields.size() + " fields");
        }
      }
    }
  }

  /** Writes the links under {@code key}, and returns the counts to report. */
  public Map<String, Long> writeTo(Operations database, String key) {
    LongArrays.radixSort(sources.elements(), targets.elements(), 0, sources.size());
    long links = 0;
    Batch batch = new Batch();
    for (int i = 0; i < sources.size(); i++) {
      if (i == 0
          || sources.getLong(i) != sources.getLong(i - 1)
          || targets.getLong(i) != targets.getLong(i - 1)) {
        links++;
        batch.add(sources.getLong(i), key, new Link(targets.getLong(i)));
      }
      if (batch.size() == BATCH_SIZE || i == sources.size() - 1) {
        database.write(batch);
        batch = new Batch();
      }
    }
    LongOpenHashSet records = new LongOpenHashSet(sources);
    records.addAll(targets);
    Map<String, Long> counts = new LinkedHashMap<>();
    counts.put("records", (long) records.size());
    counts.put("links", links);
    counts.put("duplicates", sources.size() - links);
    counts.put("skipped", 0L);
    return counts;
  }

  private static long id(String text, String place) {
    return Literals.wholeNumber(text)
        .orElseThrow(
            () -> malformed(place, "'" + Ascii.truncate(text, 40, "...") + "' is not a record id"));
  }

  private static IllegalArgumentException malformed(String place, String problem) {
    return new IllegalArgumentException(place + ": " + problem + "; nothing was imported");
  }
}
