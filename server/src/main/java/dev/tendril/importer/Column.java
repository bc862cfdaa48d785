package dev.tendril.importer;

import dev.tendril.importer.ImportOptions.Decimal;
import dev.tendril.text.Times;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One column of text cells and the type that they get. With no declared type, all of its cells
 * decide together: one {@code 01234} keeps a whole column of postcodes text.
 */
final class Column {
  enum Type {
    TEXT,
    WHOLE,
    REAL,
    /** Whole or real, cell by cell. */
    NUMBER,
    BOOLEAN,
    TIMESTAMP,
    INFERRED;

    /** The type that Gremlin, Neo4j or GraphML means by a name. */
    static Optional<Type> named(String name) {
      return Optional.ofNullable(
          switch (name.toLowerCase(Locale.ROOT)) {
            case "string", "char", "time", "localtime", "duration", "point" -> TEXT;
            case "int", "integer", "long", "short", "byte" -> WHOLE;
            case "float", "double" -> REAL;
            case "bool", "boolean" -> BOOLEAN;
            case "date", "datetime", "localdatetime" -> TIMESTAMP;
            default -> null;
          });
    }
  }

  final String key;

  /** How messages name it. */
  private final String label;

  private Type type;
  private @Nullable Decimal decimal;

  private long cells;
  private long booleans;
  private long numbers;
  private boolean fitsPoint = true;
  private boolean fitsComma = true;
  private boolean hasComma;
  private @Nullable String firstText;
  private @Nullable String firstAmbiguous;

  Column(String label, String key, Type type, @Nullable Decimal decimal) {
    this.label = label;
    this.key = key;
    this.type = type;
    this.decimal = decimal;
    fitsPoint = decimal != Decimal.COMMA;
    fitsComma = decimal != Decimal.POINT;
  }

  /** A cell of this column, if the text can be of its type. */
  Cell cell(String text) {
    boolean fits =
        switch (type) {
          case TEXT, INFERRED -> true;
          case WHOLE, REAL, NUMBER ->
              (fitsPoint && number(text, Decimal.POINT) != null)
                  || (fitsComma && number(text, Decimal.COMMA) != null);
          case BOOLEAN -> isBoolean(text) || text.equals("1") || text.equals("0");
          case TIMESTAMP -> timestamp(text) != null;
        };
    if (!fits) {
      String wanted =
          switch (type) {
            case WHOLE -> "a whole number of 64 bits";
            case BOOLEAN -> "true or false";
            case TIMESTAMP -> "an ISO 8601 date or time";
            default ->
                "a number"
                    + (fitsPoint == fitsComma
                        ? ""
                        : " with a decimal " + (fitsPoint ? "point" : "comma"));
          };
      throw new BadRow(label, BadRow.quote(text) + " is not " + wanted);
    }
    return new Cell(label, key, text, type == Type.TEXT ? null : this);
  }

  /** Takes note of a cell whose row has been accepted. */
  void observe(String text, long line) {
    cells++;
    booleans += isBoolean(text) ? 1 : 0;
    if (type == Type.BOOLEAN || type == Type.TIMESTAMP) {
      return;
    }
    Number withPoint = number(text, Decimal.POINT);
    Number withComma =
        withPoint instanceof Long && text.indexOf(',') < 0
            ? withPoint
            : number(text, Decimal.COMMA);
    fitsPoint &= withPoint != null;
    fitsComma &= withComma != null;
    numbers += withPoint != null || withComma != null ? 1 : 0;
    hasComma |= text.indexOf(',') >= 0;
    if (firstText == null && !fitsPoint && !fitsComma) {
      firstText = "line " + line + " has " + BadRow.quote(text);
    }
    if (firstAmbiguous == null
        && withPoint != null
        && withComma != null
        && !withPoint.equals(withComma)) {
      firstAmbiguous = line + ": column " + label + ": " + BadRow.quote(text);
    }
  }

  /** The decimal sign that this column's cells prove, if they do. */
  Optional<Decimal> evidence() {
    return fitsPoint == fitsComma
        ? Optional.empty()
        : Optional.of(fitsPoint ? Decimal.POINT : Decimal.COMMA);
  }

  /** Decides the type once every cell is seen. {@code others} is what the file's columns prove. */
  void settle(String file, @Nullable Decimal others, boolean semicolons, Notices notices) {
    if (type == Type.INFERRED) {
      type = booleans == cells ? Type.BOOLEAN : fitsPoint || fitsComma ? Type.NUMBER : Type.TEXT;
    }
    if (type != Type.TEXT && firstText != null && type != Type.BOOLEAN) {
      throw new IllegalArgumentException(
          "%s: column %s mixes decimal points and commas: %s".formatted(file, label, firstText));
    }
    if (type == Type.TEXT && numbers * 2 >= cells && firstText != null) {
      notices.say("%s: column %s is kept as text, because %s".formatted(file, label, firstText));
    }
    if (type == Type.TEXT || decimal != null) {
      return;
    }
    decimal = evidence().orElse(others);
    if (decimal == null && firstAmbiguous != null && (hasComma || semicolons)) {
      throw new IllegalArgumentException(
          "%s:%s could be thousands or a fraction; give --decimal point or --decimal comma"
              .formatted(file, firstAmbiguous));
    }
    if (hasComma) {
      notices.say(
          "%s: in column %s, a comma %s"
              .formatted(
                  file,
                  label,
                  decimal == Decimal.COMMA ? "is the decimal sign" : "separates thousands"));
    }
  }

  /** The value of a cell, once the column is settled. */
  Object convert(String text) {
    return Objects.requireNonNull(
        switch (type) {
          case TEXT, INFERRED -> text;
          case WHOLE, REAL, NUMBER -> number(text, decimal == null ? Decimal.POINT : decimal);
          case BOOLEAN -> text.equalsIgnoreCase("true") || text.equals("1");
          case TIMESTAMP -> timestamp(text);
        });
  }

  private @Nullable Number number(String text, Decimal sign) {
    Number number = Numbers.parse(text, sign, type != Type.INFERRED);
    if (number != null && type == Type.REAL) {
      return number.doubleValue();
    }
    if (type == Type.WHOLE && number instanceof Double real) {
      // Spreadsheets and data frames write 3 as 3.0.
      return real == Math.rint(real) && Math.abs(real) < 0x1p53 ? (Number) real.longValue() : null;
    }
    return number;
  }

  private static boolean isBoolean(String text) {
    return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false");
  }

  private static @Nullable Instant timestamp(String text) {
    try {
      boolean isDate = text.matches("\\d{4}-\\d\\d-\\d\\d.*");
      return isDate ? Times.instant(Times.parse(text, Instant.EPOCH.atZone(ZoneOffset.UTC))) : null;
    } catch (IllegalArgumentException e) {
      return null;
    }
  }
}
