package dev.tendril.storage;

/** The store's column families. {@link RowFormat} says what their rows hold. */
enum Family {
  METADATA("default", false),
  RECORDS("records", true),
  RECORD_HISTORY("record_history", true),
  LINKS("links", true),
  LINK_HISTORY("link_history", true),
  VALUES("values", false),
  VALUE_HISTORY("value_history", false);

  final String storedName;

  /** Whether its keys start with an environment and a record, which a bloom filter then covers. */
  final boolean startsWithRecord;

  Family(String storedName, boolean startsWithRecord) {
    this.storedName = storedName;
    this.startsWithRecord = startsWithRecord;
  }

  /** Where this family's rows go when they are removed. */
  Family history() {
    return switch (this) {
      case RECORDS -> RECORD_HISTORY;
      case LINKS -> LINK_HISTORY;
      case VALUES -> VALUE_HISTORY;
      default -> throw new IllegalStateException(this + " has no history");
    };
  }
}
