package dev.tendril.importer;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Lines of fields between white space: {@code from to [weight]}, or {@code id neighbor...}. */
final class EdgeListReader {
  private final Intake intake;
  private final Column weight;
  private final List<String> fields = new ArrayList<>();
  private boolean hasUnweighted;
  private boolean hasWeighted;

  EdgeListReader(Intake intake) {
    this.intake = intake;
    weight = new Column("3 (weight)", "weight", Column.Type.NUMBER, intake.options.decimal);
  }

  /** Whether a line is for people only. */
  static boolean isComment(String line) {
    String text = line.stripLeading();
    return text.isEmpty() || text.charAt(0) == '#' || text.charAt(0) == '%';
  }

  void read(BufferedReader lines, boolean adjacency) throws IOException {
    boolean first = true;
    long number = 1;
    for (String line = lines.readLine(); line != null; line = lines.readLine(), number++) {
      if (isComment(line)) {
        continue;
      }
      split(line);
      try {
        if (adjacency) {
          readNeighbors(number);
        } else if (first && fields.size() > 1 && Roles.namesEnds(fields.get(0), fields.get(1))) {
          intake.notices.say("%s:%d is taken for a header".formatted(intake.file, number));
        } else {
          readEdge(number);
        }
      } catch (BadRow row) {
        boolean spacesInCells = line.indexOf('\t') > 0 && line.strip().indexOf(' ') > 0;
        intake.bad(
            number,
            spacesInCells
                ? new BadRow(
                    1,
                    "spaces separate fields too; if only tabs do, give --format tsv --header from,to")
                : row);
      }
      first = false;
    }
    weight.settle(intake.file, null, false, intake.notices);
    if (hasWeighted && hasUnweighted) {
      intake.notices.say(
          intake.file
              + ": some lines have a third field, read as a weight; for a list of neighbors give --format adjacency");
    }
  }

  private void readEdge(long line) {
    if (fields.size() < 2 || fields.size() > 3) {
      throw new BadRow(
          fields.size() < 2 ? 2 : 4,
          "expected 'from to [weight]' but found %d field%s (a list of neighbors needs --format adjacency)"
              .formatted(fields.size(), fields.size() == 1 ? "" : "s"));
    }
    List<Cell> properties = fields.size() == 2 ? List.of() : List.of(weight.cell(fields.get(2)));
    intake.link(line, Id.of(fields.get(0), 1), null, Id.of(fields.get(1), 2), properties, false);
    hasWeighted |= fields.size() == 3;
    hasUnweighted |= fields.size() == 2;
  }

  private void readNeighbors(long line) {
    List<Id> ids = new ArrayList<>();
    fields.forEach(field -> ids.add(Id.of(field, ids.size() + 1)));
    if (ids.size() == 1) {
      intake.values(line, ids.get(0), List.of());
    }
    ids.subList(1, ids.size())
        .forEach(neighbor -> intake.link(line, ids.get(0), null, neighbor, List.of(), false));
  }

  /** A {@code #} that starts a field starts a comment. */
  private void split(String line) {
    fields.clear();
    int start = -1;
    for (int at = 0; at <= line.length(); at++) {
      char next = at == line.length() ? ' ' : line.charAt(at);
      boolean separates = next <= ' ' || next == '\u00A0' || next == '\uFEFF';
      if (separates && start >= 0) {
        fields.add(line.substring(start, at));
        start = -1;
      } else if (!separates && start < 0) {
        if (next == '#' && !fields.isEmpty()) {
          return;
        }
        start = at;
      }
    }
  }
}
