package dev.tendril.server.concourse;

import dev.tendril.server.access.Accounts;
import dev.tendril.server.access.Caller;
import dev.tendril.server.access.Gate;
import dev.tendril.server.access.Permission;
import dev.tendril.server.concourse.Shape.Reply;
import dev.tendril.storage.Value;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** {@code invokeManagement}: the two calls on accounts that the driver makes. */
final class Management {
  private static final int SCALAR_KIND = 1;
  private static final int SCALAR_FIELD = 2;
  private static final int BINARY_FIELD = 8;

  /** A {@code ComplexTObject} that holds one scalar. */
  private static final Shape<Optional<Value>> SCALAR =
      Shape.struct(
          (out, value) -> {
            Shape.I32.writeField(out, 1, SCALAR_KIND);
            Shape.VALUE_OR_NULL.writeField(out, SCALAR_FIELD, value);
          });

  private Management() {}

  static Reply invoke(Gate gate, Caller caller, Call call) {
    gate.requireAdmin(caller);
    List<String> given =
        call.list("Parameters", Struct.class).stream().map(Management::text).toList();
    String method = call.text("Method");
    if (given.size() == 3 && method.equals("createUser")) {
      boolean admin = oneOf(given.get(2), "ADMIN", "USER").equals("ADMIN");
      gate.changeUser(
          caller, new Accounts.Change(given.get(0), true, given.get(1), admin, Map.of()));
    } else if (given.size() == 3 && method.equals("grant")) {
      Permission permission = Permission.valueOf(oneOf(given.get(1), "READ", "WRITE"));
      Map<String, Permission> grant = Map.of(Call.cleanEnvironment(given.get(2)), permission);
      gate.changeUser(caller, new Accounts.Change(given.get(0), false, null, null, grant));
    } else {
      throw Fault.MANAGEMENT.raise("only createUser and grant are served; use 'tendril user'");
    }
    return SCALAR.reply(Optional.empty());
  }

  private static String text(Struct parameter) {
    return parameter.has(BINARY_FIELD)
        ? parameter.text(BINARY_FIELD)
        : WireValue.read(parameter.get(SCALAR_FIELD, Struct.class)).map(Value::toString).orElse("");
  }

  private static String oneOf(String given, String first, String second) {
    String upper = given.toUpperCase(Locale.ROOT);
    if (!upper.equals(first) && !upper.equals(second)) {
      throw Fault.MANAGEMENT.raise("expected " + first + " or " + second);
    }
    return upper;
  }
}
