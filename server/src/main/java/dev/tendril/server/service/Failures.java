package dev.tendril.server.service;

import dev.tendril.graph.Budget;
import dev.tendril.server.access.AccessException;
import dev.tendril.storage.DatabaseException;
import dev.tendril.thrift.ErrorCode;
import dev.tendril.thrift.TendrilError;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives each failure of a call its error code. */
public final class Failures {
  private static final Logger LOG = LoggerFactory.getLogger(Failures.class);

  private Failures() {}

  /** Logs a failure that is the server's own fault. */
  public static TendrilError describe(Throwable failure) {
    ErrorCode code = ErrorCode.FAILED;
    if (failure instanceof TendrilError described) {
      return described;
    } else if (failure instanceof IllegalArgumentException) {
      code = ErrorCode.INVALID;
    } else if (failure instanceof Budget.Exceeded) {
      code = ErrorCode.LIMIT;
    } else if (failure instanceof AccessException refused) {
      code = refused.callerIsKnown() ? ErrorCode.FORBIDDEN : ErrorCode.UNAUTHENTICATED;
    } else if (failure instanceof DatabaseException known) {
      code =
          switch (known.reason()) {
            case CONFLICT -> ErrorCode.CONFLICT;
            case EXPIRED -> ErrorCode.EXPIRED;
            case LIMIT -> ErrorCode.LIMIT;
            case UNAVAILABLE -> ErrorCode.UNAVAILABLE;
            default -> ErrorCode.FAILED;
          };
    } else {
      LOG.error("A call failed", failure);
      return new TendrilError(code, "the server failed: " + failure);
    }
    return new TendrilError(code, failure.getMessage());
  }
}
