package dev.tendril.importer;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags of {@code tendril import}. They live here because the readers' messages name them. */
public final class ImportOptions {
  enum Format {
    EDGES,
    ADJACENCY,
    CSV,
    TSV,
    GRAPHML,
    JSON,
    JSONL
  }

  /** A tab is hard to type. */
  static final class Delimiter implements ITypeConverter<Character> {
    @Override
    public Character convert(String text) {
      if (text.length() != 1 && !text.matches("tab|\\\\t")) {
        throw new TypeConversionException("give one character, or 'tab'");
      }
      return text.length() == 1 ? text.charAt(0) : '\t';
    }
  }

  enum Decimal {
    POINT,
    COMMA
  }

  @Option(
      names = "--format",
      paramLabel = "F",
      description =
          "edges, adjacency, csv, tsv, graphml, json or jsonl (default: by name and content).")
  @Nullable Format format;

  @Option(
      names = "--key",
      paramLabel = "KEY",
      description = "The key of links that have no label (default: link).")
  String key = "link";

  @Option(
      names = "--id-key",
      paramLabel = "KEY",
      description = "The key that holds ids that are text (default: id).")
  String idKey = "id";

  @Option(names = "--text-ids", description = "Treat ids as text even if all are plain integers.")
  boolean textIds;

  @Option(names = "--undirected", description = "Make each link in both directions.")
  boolean undirected;

  @Option(
      names = "--skip-bad",
      description = "Leave out bad rows and links to unlisted ids, and import the rest.")
  boolean skipBad;

  @Option(
      names = "--header",
      paramLabel = "NAMES",
      description = "The header of tables that lack one, such as from,to,qty.")
  @Nullable String header;

  @Option(
      names = {"--id", "--id-column"},
      paramLabel = "COLUMN",
      description = "The column that holds a record's id.")
  @Nullable String idColumn;

  @Option(
      names = {"--from", "--from-column"},
      paramLabel = "COLUMN",
      description = "The column that holds a link's source.")
  @Nullable String fromColumn;

  @Option(
      names = {"--to", "--to-column"},
      paramLabel = "COLUMN",
      description = "The column that holds a link's target.")
  @Nullable String toColumn;

  @Option(
      names = {"--label", "--label-column"},
      paramLabel = "COLUMN",
      description = "The column that holds a link's key or a record's label.")
  @Nullable String labelColumn;

  @Option(
      names = "--delimiter",
      converter = Delimiter.class,
      paramLabel = "CHAR",
      description = "What separates cells (default: whichever of , ; tab | fits).")
  @Nullable Character delimiter;

  @Option(
      names = "--quote",
      paramLabel = "CHAR",
      description = "What encloses cells (default: \", or ' if the file uses that).")
  @Nullable Character quote;

  @Option(
      names = "--array-delimiter",
      paramLabel = "CHAR",
      description = "What separates an array's elements (default: ;).")
  @Nullable Character arrayDelimiter;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "How to read 1,234 and 1.234.")
  @Nullable Decimal decimal;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Such as windows-1251, for files with no byte-order mark.")
  @Nullable Charset encoding;
}
