package dev.tendril.storage;

/** The sizes past which the database refuses a request. */
public final class Limits {
  /** Characters in a key or a property name. */
  public static final int KEY_LENGTH = 256;

  /** UTF-8 bytes in one text value. */
  public static final int TEXT_BYTES = 8 << 20;

  /** Properties on one link. */
  public static final int LINK_PROPERTIES = 1024;

  /** Values and links that one commit adds or removes. */
  public static final int COMMIT_CHANGES = 4_000_000;

  /** Bytes of keys and values that one commit adds or removes, roughly; less on a small heap. */
  public static final long COMMIT_BYTES = 512L << 20;

  /** Fields, records and edge lists that one transaction reads or writes. */
  public static final int TRANSACTION_READS = 8_000_000;

  /** Transactions open at once in one database. */
  public static final int OPEN_TRANSACTIONS = 10_000;

  /** Environments in one database. */
  public static final int ENVIRONMENTS = 4096;

  /** Characters in an environment's name. */
  public static final int ENVIRONMENT_NAME_LENGTH = 64;

  /** Derived keys in one environment. */
  public static final int DERIVED_KEYS = 256;

  /** Characters in a formula. */
  public static final int FORMULA_LENGTH = 4096;

  /** Levels of parentheses, functions and signs in a formula. */
  public static final int FORMULA_DEPTH = 64;

  /** A page of recent changes takes no further commit past this many. */
  static final int WATCH_PAGE_CHANGES = 10_000;

  /** Changes take several times their rough size in the heap. */
  static final long COMMIT_BYTES_HERE =
      Math.min(COMMIT_BYTES, Runtime.getRuntime().maxMemory() / 16);

  private Limits() {}
}
