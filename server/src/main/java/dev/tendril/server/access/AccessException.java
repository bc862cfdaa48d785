package dev.tendril.server.access;

/** A caller who is not known, or who is known and lacks the right. */
public final class AccessException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean callerIsKnown;

  private AccessException(String message, boolean callerIsKnown) {
    super(message);
    this.callerIsKnown = callerIsKnown;
  }

  /** Logging in (again) may help. */
  public static AccessException unknownCaller(String message) {
    return new AccessException(message, false);
  }

  /** Logging in again will not help. */
  public static AccessException forbidden(String message) {
    return new AccessException(message, true);
  }

  /** Whether this is a lack of rights and not of identity. */
  public boolean callerIsKnown() {
    return callerIsKnown;
  }
}
