package dev.tendril.importer;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Lists;
import dev.tendril.client.Tag;
import dev.tendril.text.Times;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Turns one JSON object into a record or a link. */
final class JsonRows {
  /** Marks a line of Tendril's own export, which docs/import-export.md describes. */
  static final String RECORD_ID = "$id";

  private final Intake intake;

  /** The names of the last object with their roles, since most objects have the same. */
  private List<String> lastNames = List.of();

  private Roles lastRoles = new Roles(-1, -1, -1, -1);

  JsonRows(Intake intake) {
    this.intake = intake;
  }

  void take(long line, JsonNode row, boolean asRecord, boolean undirected) {
    try {
      if (!row.isObject()) {
        throw new BadRow(1, "expected an object but found " + BadRow.quote(row.toString()));
      } else if (row.has(RECORD_ID)) {
        takeExported(line, row);
      } else {
        takePlain(line, row, asRecord, undirected);
      }
    } catch (BadRow bad) {
      intake.bad(line, bad);
    }
  }

  private void takePlain(long line, JsonNode row, boolean asRecord, boolean undirected) {
    List<String> names = Lists.newArrayList(row.fieldNames());
    if (!names.equals(lastNames)) {
      lastNames = names;
      lastRoles = Roles.of(names, intake.options);
    }
    Roles roles =
        asRecord && lastRoles.isLink()
            ? new Roles(names.indexOf("id"), -1, -1, lastRoles.label())
            : lastRoles;
    if (!roles.isKnown()) {
      throw new BadRow(
          "id",
          "the object has no id, and no source and target; name them with --id, or --from and --to (a list of objects must be the whole file, or be called nodes or links)");
    }
    List<Cell> cells = new ArrayList<>();
    for (int index = 0; index < names.size(); index++) {
      String name = names.get(index);
      boolean isOnlyItsRole =
          index == roles.from()
              || index == roles.to()
              || (index == roles.id() && name.equalsIgnoreCase("id"))
              || (index == roles.label() && roles.isLink());
      if (!isOnlyItsRole) {
        addCells(
            cells,
            name,
            index == roles.label() ? "label" : intake.keyFor(name),
            row.get(name),
            !roles.isLink());
      }
    }
    if (!roles.isLink()) {
      intake.record(line, idOf(row, names.get(roles.id())), cells);
      return;
    }
    JsonNode label = roles.label() < 0 ? null : row.get(names.get(roles.label()));
    if (label != null && label.isContainerNode()) {
      throw new BadRow(names.get(roles.label()), "a link has one label");
    }
    String key =
        label == null || label.isNull() || label.asText().isEmpty()
            ? null
            : intake.keyFor(label.asText());
    intake.link(
        line,
        idOf(row, names.get(roles.from())),
        key,
        idOf(row, names.get(roles.to())),
        cells,
        undirected);
  }

  private void addCells(
      List<Cell> cells, String name, String key, JsonNode value, boolean allowsMany) {
    if (value.isArray() && allowsMany) {
      value.forEach(element -> addCells(cells, name, key, element, false));
    } else if (value.isContainerNode() || value.isBigInteger()) {
      intake.notices.say(
          "%s: %s is kept as JSON text where it is nested or too large a number"
              .formatted(intake.file, BadRow.quote(name)));
      cells.add(new Cell(name, key, value.toString(), null));
    } else if (!value.isNull()) {
      cells.add(new Cell(name, key, scalar(name, value), null));
    }
  }

  /** Checks the whole line first, and then hands it over value by value to keep their order. */
  private void takeExported(long line, JsonNode row) {
    Id id = Id.ofRecord(whole(RECORD_ID, row.get(RECORD_ID)));
    List<Runnable> steps = new ArrayList<>(List.of(() -> intake.values(line, id, List.of())));
    for (Map.Entry<String, JsonNode> field : row.properties()) {
      String name = field.getKey();
      if (name.equals(RECORD_ID)) {
        continue;
      }
      String key = intake.keyFor(name);
      for (JsonNode value :
          field.getValue().isArray() ? field.getValue() : List.of(field.getValue())) {
        if (value.has("link")) {
          Id target = Id.ofRecord(whole(name, value.get("link")));
          List<Cell> properties = new ArrayList<>();
          value
              .path("properties")
              .properties()
              .forEach(
                  each ->
                      properties.add(
                          new Cell(
                              name,
                              intake.keyFor(each.getKey()),
                              exact(name, each.getValue()),
                              null)));
          Intake.checkProperties(properties);
          steps.add(() -> intake.link(line, id, key, target, properties, false));
        } else {
          Cell cell = new Cell(name, key, exact(name, value), null);
          steps.add(() -> intake.values(line, id, List.of(cell)));
        }
      }
    }
    steps.forEach(Runnable::run);
  }

  private static Object exact(String name, JsonNode value) {
    if (!value.isObject() || value.size() != 1) {
      return scalar(name, value);
    }
    String type = value.fieldNames().next();
    JsonNode inner = value.get(type);
    try {
      return switch (type) {
        case "int" -> (Object) Math.toIntExact(whole(name, inner));
        case "float" -> (Object) Float.valueOf(inner.asText());
        case "double" -> (Object) Double.valueOf(inner.asText());
        case "tag" -> new Tag(inner.asText());
        case "timestamp" -> Times.instant(whole(name, inner));
        default -> scalar(name, value);
      };
    } catch (ArithmeticException | NumberFormatException e) {
      throw new BadRow(name, BadRow.quote(inner.asText()) + " is not of the type " + type);
    }
  }

  private static Object scalar(String name, JsonNode value) {
    if (value.isTextual()) {
      return value.textValue();
    } else if (value.isBoolean()) {
      return value.booleanValue();
    }
    return value.isFloatingPointNumber()
        ? (Object) value.doubleValue()
        : (Object) whole(name, value);
  }

  private static long whole(String name, JsonNode value) {
    if (!value.isIntegralNumber() || !value.canConvertToLong()) {
      throw new BadRow(name, "did not expect " + BadRow.quote(value.toString()));
    }
    return value.longValue();
  }

  private static Id idOf(JsonNode row, String name) {
    JsonNode id = row.get(name);
    if (!id.isTextual() && !id.isIntegralNumber()) {
      throw new BadRow(name, "an id is text or a whole number, not " + BadRow.quote(id.toString()));
    }
    return Id.of(id.asText(), name);
  }
}
