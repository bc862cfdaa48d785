package dev.tendril.client;

import dev.tendril.thrift.TendrilError;
import org.jspecify.annotations.Nullable;

/** A call that the server refused or that did not get through. */
public final class TendrilException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Why. Later releases may add codes. */
  public enum Code {
    /** The request is wrong, and nothing was changed. */
    INVALID,
    /** The name or password is wrong. */
    UNAUTHENTICATED,
    /** Another commit changed something that the transaction used. Run it again. */
    CONFLICT,
    /** The transaction sat idle too long and was aborted. */
    EXPIRED,
    /** The request or its result is past a limit, and nothing was changed. */
    LIMIT,
    /** The server cannot be reached or cannot serve this now, and nothing was changed. */
    UNAVAILABLE,
    /** The server or its disk failed. A write may or may not have been stored. */
    FAILED,
    /** The connection broke or timed out in mid-call. A write may or may not have been stored. */
    DISCONNECTED,
    /** The user has no right to do this. */
    FORBIDDEN
  }

  private final Code code;

  TendrilException(Code code, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.code = code;
  }

  static TendrilException of(TendrilError error) {
    Code code = error.getCode() == null ? Code.FAILED : Code.valueOf(error.getCode().name());
    return new TendrilException(code, String.valueOf(error.getMessage()), null);
  }

  /** Why the call failed. */
  public Code code() {
    return code;
  }
}
