package dev.tendril.server.access;

/** A caller who is not known. */
public final class AccessException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The message is shown to the caller. */
  public AccessException(String message) {
    super(message);
  }
}
