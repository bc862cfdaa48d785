package dev.tendril.server.concourse;

import dev.tendril.query.NotANumberException;
import dev.tendril.query.SyntaxException;
import dev.tendril.server.access.AccessException;
import dev.tendril.storage.DatabaseException;
import java.util.List;

/** The exceptions that Concourse's methods declare. */
enum Fault {
  SECURITY,
  TRANSACTION,
  PERMISSION,
  PARSE,
  INVALID_ARGUMENT,
  INVALID_OPERATION,
  DUPLICATE_ENTRY,
  MANAGEMENT;

  /** A failure that only this door has. */
  static final class Raised extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final Fault fault;

    private Raised(Fault fault, String message) {
      super(message);
      this.fault = fault;
    }
  }

  Raised raise(String message) {
    return new Raised(this, message);
  }

  /** The exceptions that could report the failure, best first. A method uses the first it has. */
  static List<Fault> of(Throwable failure, Method method) {
    if (failure instanceof Raised raised) {
      return List.of(raised.fault);
    } else if (failure instanceof AccessException refused) {
      // The driver answers SECURITY by logging in and calling again, without end.
      return refused.callerIsKnown() ? List.of(PERMISSION, MANAGEMENT) : List.of(SECURITY);
    } else if (failure instanceof NotANumberException) {
      return method.has("Ccl") ? List.of(PARSE) : List.of(INVALID_OPERATION);
    } else if (failure instanceof SyntaxException) {
      return List.of(PARSE);
    } else if (failure instanceof IllegalArgumentException) {
      return List.of(INVALID_ARGUMENT, MANAGEMENT);
    } else if (failure instanceof DatabaseException refused) {
      return switch (refused.reason()) {
        case CONFLICT, EXPIRED -> List.of(TRANSACTION);
        case LIMIT -> List.of(INVALID_ARGUMENT);
        default -> List.of();
      };
    }
    return List.of();
  }
}
