package dev.tendril.importer;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Which of a row's plain names hold its id, its two ends and its label. -1 is none. */
record Roles(int id, int from, int to, int label) {
  private static final Pattern IGNORED = Pattern.compile("[\\s_-]");
  private static final List<Map.Entry<String, String>> ENDS =
      List.of(
          Map.entry("source", "target"),
          Map.entry("from", "to"),
          Map.entry("src", "dst"),
          Map.entry("src", "dest"),
          Map.entry("source", "destination"),
          Map.entry("sourceid", "targetid"),
          Map.entry("fromid", "toid"),
          Map.entry("fromnodeid", "tonodeid"),
          Map.entry("startid", "endid"));

  /** Names that the user gave come before the usual ones. */
  static Roles of(List<String> names, ImportOptions options) {
    List<String> plain = names.stream().map(Roles::plain).toList();
    int label =
        indexOf(plain, options.labelColumn) >= 0
            ? indexOf(plain, options.labelColumn)
            : plain.indexOf("label");
    int from = indexOf(plain, options.fromColumn);
    int to = indexOf(plain, options.toColumn);
    int id = indexOf(plain, options.idColumn);
    if (id >= 0 && (from < 0 || to < 0)) {
      return new Roles(id, -1, -1, label);
    }
    for (Map.Entry<String, String> usual : ENDS) {
      int source = from >= 0 ? from : plain.indexOf(usual.getKey());
      int target = to >= 0 ? to : plain.indexOf(usual.getValue());
      if (source >= 0 && target >= 0 && source != target) {
        return new Roles(-1, source, target, label);
      }
    }
    return new Roles(plain.indexOf("id"), -1, -1, label);
  }

  static boolean namesEnds(String first, String second) {
    return ENDS.contains(Map.entry(plain(first), plain(second)));
  }

  boolean isLink() {
    return from >= 0;
  }

  boolean isKnown() {
    return id >= 0 || isLink();
  }

  private static int indexOf(List<String> plain, @Nullable String name) {
    return name == null ? -1 : plain.indexOf(plain(name));
  }

  private static String plain(String name) {
    return IGNORED.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
  }
}
