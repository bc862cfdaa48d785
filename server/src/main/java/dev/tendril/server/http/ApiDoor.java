package dev.tendril.server.http;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import com.google.common.net.InetAddresses;
import dev.tendril.server.access.AccessException;
import dev.tendril.server.access.Caller;
import dev.tendril.server.access.Gate;
import dev.tendril.server.cluster.Node;
import dev.tendril.server.net.CallObserver;
import dev.tendril.storage.DatabaseException;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HandlerType;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.regex.Pattern;
import org.apache.thrift.TException;
import org.jspecify.annotations.Nullable;

/** The routes under {@code /api}: who may call them, and with which parameters. */
final class ApiDoor {
  /** Fewer than the port's threads, so that health is answered however busy the API is. */
  private static final int CALLS_AT_ONCE = 128;

  private static final int LOGIN_BYTES = 8 << 10;
  private static final int LOGINS_AT_ONCE = 32;
  private static final Duration TIME_TO_LOGIN = Duration.ofSeconds(10);

  /** Javalin would drop such a parameter without a word. */
  private static final Pattern BAD_ESCAPE = Pattern.compile("%(?!\\p{XDigit}{2})");

  private final CallObserver observer;
  private final Semaphore calls = new Semaphore(CALLS_AT_ONCE);
  private final Semaphore logins = new Semaphore(LOGINS_AT_ONCE);
  private volatile @Nullable Gate opened;

  private interface Answer {
    Object to(Request request) throws TException;
  }

  private interface Work {
    Object with(Context context, Gate gate) throws TException;
  }

  ApiDoor(CallObserver observer) {
    this.observer = observer;
  }

  void open(Gate gate) {
    opened = gate;
  }

  void addRoutes(RoutesConfig routes) {
    routes.post("/api/login", timed("login", logins, ApiDoor::login));
    routes.post("/api/logout", route("logout", "", ApiDoor::logout));
    routes.post("/api/write", route("write", "env", ApiCalls::write));
    get(routes, "environments", "", ApiCalls::environments);
    get(routes, "status", "env at", ApiCalls::status);
    get(routes, "keys", "env at", ApiCalls::keys);
    get(routes, "find", "env at where order skip limit $", ApiCalls::find);
    get(routes, "path", "env at from to key direction weight where maxHops limit", ApiCalls::path);
    get(routes, "graph", "env at records show properties", ApiCalls::graph);
    get(routes, "moments", "env records", ApiCalls::moments);
    get(routes, "record/<record>", "env at limit", RecordCalls::describe);
    get(routes, "history/<record>", "env at key", RecordCalls::history);
    get(routes, "trace/<record>", "env at key limit after", RecordCalls::trace);
    get(routes, "follows/<record>", "env at key limit after", RecordCalls::follows);
  }

  private void get(RoutesConfig routes, String path, String parameters, Answer answer) {
    routes.get("/api/" + path, route(path.replaceFirst("/.*", ""), parameters + " local", answer));
  }

  /** In {@code parameters}, a lone {@code $} stands for any name that starts so. */
  private Handler route(String operation, String parameters, Answer answer) {
    List<String> known = Splitter.on(' ').omitEmptyStrings().splitToList(parameters);
    return timed(
        operation,
        calls,
        (context, gate) -> {
          Caller caller = identify(context, gate);
          checkArgument(
              !BAD_ESCAPE.matcher(Strings.nullToEmpty(context.queryString())).find(),
              "the query is not URL-encoded; write %25 for a percent sign");
          context.attribute("user", caller.user());
          for (String name : context.queryParamMap().keySet()) {
            checkArgument(
                known.contains(name.startsWith("$") ? "$" : name),
                "%s takes no parameter '%s', only %s",
                operation,
                Ascii.truncate(name, 60, "..."),
                known);
          }
          Request request = new Request(context, gate, caller);
          if (context.method().equals(HandlerType.GET) && !request.isSet("local")) {
            gate.node().ifPresent(Node::catchUp);
          } else if (request.at != null) {
            long time = request.at;
            gate.node().ifPresent(node -> node.catchUpTo(time));
          }
          return answer.to(request);
        });
  }

  private Handler timed(String operation, Semaphore room, Work work) {
    return context -> {
      long start = System.nanoTime();
      boolean failed = true;
      if (!room.tryAcquire()) {
        throw unavailable("too many calls are under way");
      }
      try {
        Gate gate = opened;
        if (gate == null || gate.isClosing()) {
          throw unavailable("the server is starting or stopping");
        }
        Json.send(context, work.with(context, gate));
        failed = false;
      } catch (OutOfMemoryError e) {
        Errors.reply(e, context);
      } finally {
        room.release();
        observer.answered(operation, System.nanoTime() - start, failed, () -> describe(context));
      }
    };
  }

  private static String describe(Context context) {
    Object user = Objects.requireNonNullElse(context.attribute("user"), "unknown");
    return "user %s, %s?%s"
        .formatted(user, context.path(), Strings.nullToEmpty(context.queryString()));
  }

  private static Object login(Context context, Gate gate) {
    JsonNode body = Json.receive(context, LOGIN_BYTES, TIME_TO_LOGIN);
    Caller caller = gate.login(Json.text(body, "user"), Json.text(body, "password"), peer(context));
    return Map.of("token", gate.issueToken(caller));
  }

  private static Object logout(Request request) {
    request.gate.revoke(credentials(request.context, "Bearer ").orElse(""));
    return Map.of();
  }

  private static Caller identify(Context context, Gate gate) {
    Optional<String> token = credentials(context, "Bearer ");
    if (token.isPresent()) {
      return gate.redeem(token.get());
    }
    String pair =
        credentials(context, "Basic ")
            .map(encoded -> new String(Base64.getDecoder().decode(encoded), UTF_8))
            .filter(decoded -> decoded.contains(":"))
            .orElseThrow(
                () ->
                    AccessException.unknownCaller(
                        "log in: send a name and password (curl -u), or a token from /api/login"));
    int colon = pair.indexOf(':');
    return gate.login(pair.substring(0, colon), pair.substring(colon + 1), peer(context));
  }

  private static Optional<String> credentials(Context context, String scheme) {
    return Optional.ofNullable(context.header("Authorization"))
        .filter(header -> header.regionMatches(true, 0, scheme, 0, scheme.length()))
        .map(header -> header.substring(scheme.length()).strip());
  }

  private static InetAddress peer(Context context) {
    return InetAddresses.forString(context.req().getRemoteAddr().replaceAll("[\\[\\]]|%.*", ""));
  }

  private static DatabaseException unavailable(String why) {
    return new DatabaseException(DatabaseException.Reason.UNAVAILABLE, why + "; try again");
  }
}
