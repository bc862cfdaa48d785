package dev.tendril.server.http;

import com.google.common.collect.ImmutableMap;
import dev.tendril.server.service.Failures;
import dev.tendril.thrift.ErrorCode;
import dev.tendril.thrift.TendrilError;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;

/** Answers a failure as JSON, with the native service's code and a status to match. */
final class Errors {
  private Errors() {}

  static void reply(Throwable failure, Context context) {
    if (failure instanceof HttpResponseException unrouted) {
      String message =
          unrouted.getStatus() == HttpStatus.METHOD_NOT_ALLOWED.getCode()
              ? context.path()
                  + " takes "
                  + (context.method().name().equals("GET") ? "POST" : "GET")
              : "there is no route " + context.path();
      send(context, unrouted.getStatus(), new TendrilError(ErrorCode.INVALID, message));
    } else {
      TendrilError error = Failures.describe(failure);
      if (error.getCode() == ErrorCode.UNAUTHENTICATED) {
        // Not Basic, or a browser would keep the password and send it by itself.
        context.header("WWW-Authenticate", "Bearer");
      }
      send(context, statusOf(error.getCode()).getCode(), error);
    }
  }

  private static void send(Context context, int status, TendrilError error) {
    Json.send(
        context.status(status),
        ImmutableMap.of("error", String.valueOf(error.getMessage()), "code", error.getCode()));
  }

  private static HttpStatus statusOf(ErrorCode code) {
    return switch (code) {
      case INVALID -> HttpStatus.BAD_REQUEST;
      case UNAUTHENTICATED -> HttpStatus.UNAUTHORIZED;
      case FORBIDDEN -> HttpStatus.FORBIDDEN;
      case CONFLICT, EXPIRED -> HttpStatus.CONFLICT;
      case LIMIT -> HttpStatus.CONTENT_TOO_LARGE;
      case UNAVAILABLE -> HttpStatus.SERVICE_UNAVAILABLE;
      case FAILED -> HttpStatus.INTERNAL_SERVER_ERROR;
    };
  }
}
