package dev.tendril.storage;

import org.jspecify.annotations.Nullable;

/**
 * A well-formed request that the database could not carry out. Malformed ones raise {@link
 * IllegalArgumentException} instead.
 */
public final class DatabaseException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Why. Later releases may add reasons. */
  public enum Reason {
    /** Another commit changed something that the transaction used. Run it again. */
    CONFLICT,
    /** The transaction sat idle too long and was aborted. */
    EXPIRED,
    /** The request is past one of the {@link Limits}. Nothing was changed. */
    LIMIT,
    /** The database is closed or recovering. Nothing was changed. */
    UNAVAILABLE,
    /** The disk or the database failed. A write may or may not have been stored. */
    FAILED,
    /** The directory holds no database. */
    NO_DATABASE,
    /** Another opener holds the directory. */
    IN_USE,
    /** The directory holds a format that this release cannot read. */
    UNKNOWN_FORMAT
  }

  private final Reason reason;

  /** An exception with no underlying cause. */
  public DatabaseException(Reason reason, String message) {
    this(reason, message, null);
  }

  DatabaseException(Reason reason, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.reason = reason;
  }

  /** Why the request was not carried out. */
  public Reason reason() {
    return reason;
  }

  static DatabaseException closed() {
    return new DatabaseException(Reason.UNAVAILABLE, "the database is closed");
  }
}
