package dev.tendril.server.concourse;

import dev.tendril.query.NotANumberException;
import dev.tendril.query.SyntaxException;
import dev.tendril.server.access.AccessException;
import dev.tendril.server.concourse.Shape.Reply;
import dev.tendril.storage.DatabaseException;
import java.util.List;
import java.util.Optional;
import org.slf4j.LoggerFactory;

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

  private static final Shape<String> EXCEPTION =
      Shape.struct((out, message) -> Shape.STRING.writeField(out, 1, message));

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

  /** The failure as one of the method's declared exceptions, if it has one that fits. */
  static Optional<Reply> declared(Throwable failure, Method method, String text) {
    return of(failure, method).stream()
        .filter(method.faults()::contains)
        .findFirst()
        .map(fault -> out -> EXCEPTION.writeField(out, method.faults().indexOf(fault) + 1, text));
  }

  static String describe(Throwable failure) {
    if (failure instanceof IllegalArgumentException
        || failure instanceof Raised
        || failure instanceof AccessException
        || failure instanceof DatabaseException) {
      return String.valueOf(failure.getMessage());
    }
    LoggerFactory.getLogger(Fault.class).error("A call failed", failure);
    return "the server failed: " + failure;
  }

  /** The exceptions that could report the failure, best first. A method uses the first it has. */
  private static List<Fault> of(Throwable failure, Method method) {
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
