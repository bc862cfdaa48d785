package dev.tendril.query;

/** Text that is not in the language it should be in. */
public final class SyntaxException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** The message says what is wrong and where. */
  public SyntaxException(String message) {
    super(message);
  }
}
