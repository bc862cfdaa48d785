package dev.tendril.importer;

import dev.tendril.client.Loaded;
import dev.tendril.client.Loader;
import dev.tendril.client.TendrilClient;
import dev.tendril.storage.Keys;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;

/**
 * One import: {@link #check} every file, and only then {@link #write}. Memory grows with the ids
 * alone.
 */
public final class Import implements AutoCloseable {
  /** The name that stands for standard input. */
  public static final String STANDARD_INPUT = "-";

  private final ImportOptions options;
  private final Notices notices;
  private final Progress.Display display;
  private final Intake intake;
  private final List<Path> copies = new ArrayList<>();

  /** {@code notices} is told, a sentence at a time, of all that is not taken as it stands. */
  public Import(ImportOptions options, Consumer<String> notices, Progress.Display display)
      throws IOException {
    Keys.check(options.key);
    Keys.check(options.idKey);
    this.options = options;
    this.notices = new Notices(notices);
    this.display = display;
    intake = new Intake(options, this.notices);
  }

  /**
   * Reads the files through, touching no database.
   *
   * @throws IllegalArgumentException naming the file, line and column of the first fault
   */
  public void check(List<String> files) throws IOException {
    try {
      List<Source> sources = new ArrayList<>();
      long bytes = 0;
      for (String name : files) {
        intake.file = name.equals(STANDARD_INPUT) ? "standard input" : name;
        sources.add(new Source(intake.file, rereadable(name), options.encoding, notices));
        bytes += sources.get(sources.size() - 1).size();
      }
      Formats formats = new Formats(intake, sources);
      try (Progress progress = display.start("Checking", bytes)) {
        for (Source source : sources) {
          formats.read(source, progress);
        }
      }
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(e.getMessage() + "; nothing was imported", e);
    } catch (FileSystemException e) {
      throw e;
    } catch (IOException | UncheckedIOException e) {
      Throwable cause =
          e instanceof UncheckedIOException && e.getCause() != null ? e.getCause() : e;
      String problem =
          cause instanceof CharacterCodingException
              ? "its bytes do not fit its encoding"
              : cause.getMessage();
      throw new IOException(
          "cannot read " + intake.file + ": " + problem + "; nothing was imported", e);
    }
  }

  /**
   * Loads what was checked, and returns the counts of records, links, duplicates and skipped rows.
   */
  public Map<String, Long> write(TendrilClient client) throws IOException {
    Ids ids = intake.ids;
    BitSet leftOut = unlistedToLeaveOut();
    BitSet kept = new BitSet();
    kept.set(0, ids.size());
    kept.andNot(leftOut);
    OptionalInt firstText = ids.firstText(kept);
    if (firstText.isEmpty() && !options.textIds) {
      ids.knownAsText(options.idKey, client)
          .ifPresent(
              id ->
                  notices.always(
                      "the integer %s is taken as a record id, though an earlier import stored it as text; --text-ids would mean that record"
                          .formatted(ids.describe(id))));
    }
    Loaded loaded;
    try (Loader loader = client.load();
        Progress progress = display.start("Loading", intake.rows)) {
      if (firstText.isPresent() || options.textIds) {
        ids.resolve(kept, options.idKey, loader);
      }
      BitSet stored = intake.replay(loader, leftOut, progress);
      loaded = loader.finish();
      if (firstText.isEmpty() && !options.textIds) {
        tell(
            kept.cardinality() - stored.cardinality(),
            "ids have no values and no links, so nothing is stored for them");
      }
    }
    firstText.ifPresent(
        id ->
            notices.always(
                "ids are text, such as %s, so name a record as %s=ID, and add --show %2$s to see them in answers"
                    .formatted(ids.describe(id), options.idKey)));
    report(loaded);
    Map<String, Long> counts = new LinkedHashMap<>();
    counts.put("records", (long) kept.cardinality());
    counts.put("links", loaded.links());
    counts.put("duplicates", loaded.repeats());
    counts.put("skipped", intake.skipped);
    return counts;
  }

  @Override
  public void close() throws IOException {
    try (intake) {
      for (Path copy : copies) {
        Files.deleteIfExists(copy);
      }
    }
  }

  private BitSet unlistedToLeaveOut() {
    BitSet unlisted = intake.ids.unlisted();
    if (!unlisted.isEmpty()) {
      tell(
          unlisted.cardinality(),
          "ids are in links but in no record file, such as %s; %s"
              .formatted(
                  intake.ids.describe(unlisted.nextSetBit(0)),
                  options.skipBad
                      ? "those links are skipped"
                      : "the links are kept, and --skip-bad would skip them"));
    }
    return options.skipBad ? unlisted : new BitSet();
  }

  private void report(Loaded loaded) {
    if (intake.repeatedRecords > 0) {
      tell(
          intake.repeatedRecords,
          "rows repeat a record's id, such as "
              + intake.ids.describe(intake.firstRepeatedRecord)
              + "; it gets the values of all");
    }
    tell(
        loaded.differingRepeats(),
        "repeated links have properties that differ; the last row that has any wins");
    tell(loaded.existingLinks(), "links were already there");
    tell(loaded.replacedLinks(), "of them had other properties, which are replaced");
    tell(loaded.besideOthers(), "values are added to keys that had a different one, which stays");
  }

  private void tell(long count, String sentence) {
    if (count > 0) {
      notices.always("%,d %s".formatted(count, sentence));
    }
  }

  /** A pipe can be read only once, so it is copied. */
  private Path rereadable(String name) throws IOException {
    boolean standardInput = name.equals(STANDARD_INPUT);
    if (!standardInput && Files.isDirectory(Path.of(name))) {
      throw new IllegalArgumentException(name + " is a directory; name the files in it");
    } else if (!standardInput && Files.isRegularFile(Path.of(name))) {
      return Path.of(name);
    }
    try (InputStream in = standardInput ? System.in : Files.newInputStream(Path.of(name))) {
      Path copy = Files.createTempFile("tendril", ".input");
      copies.add(copy);
      try (OutputStream out = Files.newOutputStream(copy)) {
        in.transferTo(out);
      }
      return copy;
    }
  }
}
