package dev.tendril.importer;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a table's header says of each column, in Gremlin's, Neo4j's or plain words. */
record Header(List<Field> fields) {
  private static final Pattern GREMLIN = Pattern.compile("(?i)~(id|from|to|label)");
  private static final Pattern NEO4J =
      Pattern.compile(
          "(?i)([^:]*):(ID|START_ID|END_ID|TYPE|LABEL|IGNORE)(?:\\(([^)]*)\\))?(?:\\{.*})?");
  private static final Pattern TYPED =
      Pattern.compile("(?i)(.+):([a-z]+)(?:\\((?:single|set)\\))?(\\[])?(?:\\{.*})?");

  enum Role {
    ID,
    FROM,
    TO,
    LABEL,
    IGNORED,
    VALUE
  }

  /**
   * One column.
   *
   * @param name the name to keep its values under, or empty if it only has its role
   * @param group sets its ids apart from equal ones of other groups
   */
  record Field(
      String written, Role role, String name, String group, Column.Type type, boolean isArray) {}

  /** The header that these cells are, if they name an id or both ends of a link. */
  static Optional<Header> of(List<String> cells, ImportOptions options) {
    List<String> names = cells.stream().map(Dialect.SPACE::trimFrom).toList();
    // These two formats say that a column with no type is text.
    boolean marked =
        names.stream()
            .anyMatch(name -> GREMLIN.matcher(name).matches() || NEO4J.matcher(name).matches());
    List<Field> fields = new ArrayList<>();
    names.forEach(
        name -> fields.add(field(name, marked ? Column.Type.TEXT : Column.Type.INFERRED)));
    Header header = new Header(fields);
    if (header.indexOf(Role.ID) < 0 && !header.hasEnds()) {
      Roles roles = Roles.of(fields.stream().map(Field::name).toList(), options);
      if (!roles.isKnown()) {
        return Optional.empty();
      }
      assign(fields, roles.label(), Role.LABEL);
      assign(fields, roles.id(), Role.ID);
      assign(fields, roles.from(), Role.FROM);
      assign(fields, roles.to(), Role.TO);
    }
    return Optional.of(header);
  }

  int indexOf(Role role) {
    for (int index = 0; index < fields.size(); index++) {
      if (fields.get(index).role() == role) {
        return index;
      }
    }
    return -1;
  }

  /** Whether a row of data could not be taken for this header by chance. */
  boolean isUnmistakable() {
    return hasEnds()
        || fields.stream()
            .anyMatch(field -> field.role() == Role.ID && field.written().matches(".*[~:].*"));
  }

  boolean hasEnds() {
    return indexOf(Role.FROM) >= 0 && indexOf(Role.TO) >= 0;
  }

  private static Field field(String written, Column.Type untyped) {
    Matcher gremlin = GREMLIN.matcher(written);
    if (gremlin.matches()) {
      Role role = Role.valueOf(gremlin.group(1).toUpperCase(Locale.ROOT));
      return new Field(written, role, "", "", Column.Type.TEXT, role == Role.LABEL);
    }
    Matcher neo4j = NEO4J.matcher(written);
    if (neo4j.matches()) {
      Role role =
          switch (neo4j.group(2).toUpperCase(Locale.ROOT)) {
            case "ID" -> Role.ID;
            case "START_ID" -> Role.FROM;
            case "END_ID" -> Role.TO;
            case "IGNORE" -> Role.IGNORED;
            default -> Role.LABEL;
          };
      String group = neo4j.group(3) == null ? "" : neo4j.group(3);
      return new Field(
          written,
          role,
          role == Role.ID ? neo4j.group(1) : "",
          group,
          Column.Type.TEXT,
          role == Role.LABEL);
    }
    Matcher typed = TYPED.matcher(written);
    Optional<Column.Type> type =
        typed.matches() ? Column.Type.named(typed.group(2)) : Optional.empty();
    return type.isPresent()
        ? new Field(written, Role.VALUE, typed.group(1), "", type.get(), typed.group(3) != null)
        : new Field(written, Role.VALUE, written, "", untyped, false);
  }

  /** An id in a column with a name of its own, such as {@code sku}, is kept under that name too. */
  private static void assign(List<Field> fields, int index, Role role) {
    if (index >= 0) {
      Field old = fields.get(index);
      String name = role == Role.ID && !old.name().equalsIgnoreCase("id") ? old.name() : "";
      fields.set(index, new Field(old.written(), role, name, "", Column.Type.TEXT, old.isArray()));
    }
  }
}
