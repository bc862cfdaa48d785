package dev.tendril.importer;

import dev.tendril.importer.ImportOptions.Format;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Picks the reader for each file, by its name and its content. */
final class Formats {
  private static final Pattern HEADER_FILE = Pattern.compile("(.*?)[-_.]?headers?");

  private final Intake intake;
  private final ImportOptions options;

  /**
   * The headers that stand alone in a file such as {@code movies-header.csv}, by the name's start.
   */
  private final Map<String, Header> separateHeaders = new LinkedHashMap<>();

  Formats(Intake intake, List<Source> sources) {
    this.intake = intake;
    options = intake.options;
    for (Source source : sources) {
      Matcher name = HEADER_FILE.matcher(source.stem());
      if (name.matches()) {
        Layout.ofOwnHeader(source, options)
            .filter(layout -> layout.isHeaderOnly(source))
            .ifPresent(layout -> separateHeaders.put(name.group(1), layout.header()));
      }
    }
  }

  void read(Source source, LongConsumer progress) throws IOException {
    intake.file = source.name;
    if (source.headIsAll && source.head.isBlank()) {
      intake.notices.say(source.name + " is empty");
      return;
    }
    if (options.format == null && source.head.startsWith("%%MatrixMarket")) {
      throw new IllegalArgumentException(
          source.name
              + " is a Matrix Market file; take out its line of sizes and give --format edges");
    }
    try (BufferedReader text = source.open(progress)) {
      if (options.format == null && source.extension().equals("v")) {
        new TableReader(intake, Layout.ofNames("id", source, options)).read(text);
        return;
      }
      switch (options.format == null ? recognize(source) : options.format) {
        case EDGES -> new EdgeListReader(intake).read(text, false);
        case ADJACENCY -> new EdgeListReader(intake).read(text, true);
        case CSV, TSV -> new TableReader(intake, layoutOf(source)).read(text);
        case GRAPHML -> new GraphMlReader(intake).read(text);
        case JSON -> new JsonReader(intake).readDocument(text);
        case JSONL -> new JsonReader(intake).readLines(text);
      }
    }
  }

  private Format recognize(Source source) {
    String start = source.head.stripLeading();
    return switch (source.extension()) {
      case "csv", "tsv", "tab" -> Format.CSV;
      case "graphml", "xml" -> Format.GRAPHML;
      case "jsonl", "ndjson" -> start.startsWith("[") ? Format.JSON : Format.JSONL;
      case "adj", "adjlist" -> Format.ADJACENCY;
      default -> {
        if (start.matches("(?s)<(\\?xml|graphml|!).*")) {
          yield Format.GRAPHML;
        } else if (start.startsWith("{")
            || start.matches("(?s)\\[\\s*[{\\]].*")
            || source.extension().equals("json")) {
          yield JsonReader.looksLikeLines(start) ? Format.JSONL : Format.JSON;
        }
        yield isTable(source) ? Format.CSV : Format.EDGES;
      }
    };
  }

  private boolean isTable(Source source) {
    String first =
        source.head.lines().filter(line -> !EdgeListReader.isComment(line)).findFirst().orElse("");
    return options.header != null
        || options.delimiter != null
        || first.strip().matches("[^\\s,;|]*[,;|].*")
        || separateHeaderOf(source).isPresent()
        || Layout.ofOwnHeader(source, options).isPresent();
  }

  private Layout layoutOf(Source source) {
    Optional<Layout> own = Layout.ofOwnHeader(source, options);
    Optional<Layout> supplied =
        separateHeaderOf(source)
            .map(header -> Layout.withHeader(header, source, options))
            .or(
                () ->
                    Optional.ofNullable(options.header)
                        .map(names -> Layout.ofNames(names, source, options)));
    // Beside a supplied header, a first row that merely has a cell "id" is data.
    boolean ownWins =
        own.isPresent() && (supplied.isEmpty() || own.get().header().isUnmistakable());
    return ownWins ? own.get() : supplied.orElseGet(() -> Layout.guess(source, options));
  }

  private Optional<Header> separateHeaderOf(Source source) {
    return separateHeaders.entrySet().stream()
        .filter(entry -> source.stem().startsWith(entry.getKey()))
        .max(Comparator.comparingInt(entry -> entry.getKey().length()))
        .map(Map.Entry::getValue);
  }
}
