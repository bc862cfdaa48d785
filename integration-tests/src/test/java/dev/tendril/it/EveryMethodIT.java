package dev.tendril.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.cinchapi.concourse.lang.Criteria;
import com.cinchapi.concourse.lang.Language;
import com.cinchapi.concourse.thrift.AccessToken;
import com.cinchapi.concourse.thrift.ComplexTObject;
import com.cinchapi.concourse.thrift.ConcourseCalculateService;
import com.cinchapi.concourse.thrift.ConcourseNavigateService;
import com.cinchapi.concourse.thrift.ConcourseService;
import com.cinchapi.concourse.thrift.Operator;
import com.cinchapi.concourse.thrift.TOrder;
import com.cinchapi.concourse.thrift.TOrderComponent;
import com.cinchapi.concourse.thrift.TPage;
import com.cinchapi.concourse.thrift.TransactionToken;
import com.cinchapi.concourse.util.Convert;
import dev.tendril.client.Batch;
import dev.tendril.client.Users;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.thrift.TApplicationException;
import org.apache.thrift.TBase;
import org.apache.thrift.TFieldIdEnum;
import org.apache.thrift.meta_data.FieldMetaData;
import org.apache.thrift.protocol.TBinaryProtocol;
import org.apache.thrift.protocol.TMessage;
import org.apache.thrift.protocol.TMessageType;
import org.apache.thrift.protocol.TProtocol;
import org.apache.thrift.protocol.TType;
import org.apache.thrift.transport.TSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Walks the driver's generated classes and calls every method over the wire. The generated result
 * class reads each reply, so the field that ends up set is the one that the driver would see.
 */
class EveryMethodIT extends DriverFixture {
  private static final Set<String> SESSION =
      Set.of(
          "login",
          "logout",
          "abort",
          "commit",
          "getServerVersion",
          "getServerEnvironment",
          "time",
          "timePhrase",
          "ping",
          "invokePlugin",
          "invokeManagement");
  private static final Map<String, Signature> METHODS = methods();

  private Socket socket;
  private TProtocol protocol;
  private AccessToken admin;

  private record Signature(String service, String name, Class<?> arguments, Class<?> result) {
    boolean declares(String exception) {
      return fieldsOf(result).values().stream()
          .anyMatch(field -> kindOf(result, field).equals(exception));
    }
  }

  @BeforeEach
  void openSocket() throws Exception {
    socket = new Socket(ServerProcess.HOST, server.port());
    protocol = new TBinaryProtocol(new TSocket(socket));
    admin = login("admin", ServerProcess.PASSWORD);
  }

  @AfterEach
  void closeSocket() throws Exception {
    socket.close();
  }

  @Test
  void everyMethodAnswersInItsDeclaredShape() throws Exception {
    assertThat(METHODS).hasSize(452);
    for (Signature method : METHODS.values()) {
      resetRecords();
      admin = login("admin", ServerProcess.PASSWORD);
      Map<String, Object> given = new HashMap<>();
      if (method.name().matches("commit|abort")) {
        given.put("transaction", stage(admin));
      }
      String expected = fieldNames(method.result()).contains("success") ? "success" : "void";
      assertThat(outcome(method, given))
          .as(method.name())
          .isEqualTo(method.name().equals("invokePlugin") ? "InvalidArgumentException" : expected);
    }
  }

  @Test
  void unknownTokenIsASecurityException() throws Exception {
    AccessToken unknown = new AccessToken(bytes("unknown"));
    for (Signature method : METHODS.values()) {
      if (!method.name().matches("login|getServerVersion")) {
        assertThat(outcome(method, Map.of("token", unknown)))
            .as(method.name())
            .isEqualTo("SecurityException");
      }
    }
  }

  @Test
  void lackOfRightsIsAPermissionException() throws Exception {
    client.users().create("nobody", "secret", false);
    Map<String, Object> given = Map.of("token", login("nobody", "secret"));
    for (Signature method : METHODS.values()) {
      if (!SESSION.contains(method.name())) {
        assertThat(outcome(method, given)).as(method.name()).isEqualTo("PermissionException");
      }
    }
    assertThat(outcome(METHODS.get("invokeManagement"), given)).isEqualTo("ManagementException");

    client.users().grant("nobody", environment, Users.Access.READ);
    resetRecords();
    for (Signature method : METHODS.values()) {
      if (!SESSION.contains(method.name())) {
        boolean writes =
            method
                .name()
                .matches(
                    "(add|set|remove|clear|reconcile|revert|insert|findOr|verifyOr|verifyAnd|consolidate).*");
        assertThat(outcome(method, given).equals("PermissionException"))
            .as(method.name())
            .isEqualTo(writes);
      }
    }
  }

  @Test
  void doomedTransactionIsATransactionException() throws Exception {
    TransactionToken doomed = stage(admin);
    Map<String, Object> given = Map.of("transaction", doomed);
    call(METHODS.get("selectRecord"), given);
    resetRecords();
    for (Signature method : METHODS.values()) {
      if (!SESSION.contains(method.name()) && !method.name().matches("stage|inventory")) {
        assertThat(outcome(method, given)).as(method.name()).isEqualTo("TransactionException");
      }
    }
    assertThat(outcome(METHODS.get("commit"), given)).isEqualTo("TransactionException");
    assertThat(outcome(METHODS.get("abort"), given)).isEqualTo("void");
    assertThat(outcome(METHODS.get("selectRecord"), given))
        .as("a finished token")
        .isEqualTo("TransactionException");
  }

  @Test
  void badArgumentsComeBackUnderTheirDeclaredException() throws Exception {
    Map<String, Object> badText =
        Map.of("ccl", "=", "time", "soon", "operator", "nope", "json", "{");
    for (Signature method : METHODS.values()) {
      resetRecords();
      if (method.name().matches(".*(Ccl|str|Phrase|Json).*")) {
        assertThat(outcome(method, badText))
            .as(method.name())
            .isEqualTo(method.declares("ParseException") ? "ParseException" : "application");
      }
      if (method.declares("InvalidArgumentException")) {
        assertThat(outcome(method, Map.of("key", "a b", "json", "{'a b': 1}")))
            .as(method.name())
            .isEqualTo("InvalidArgumentException");
      }
      if (method.declares("InvalidOperationException")) {
        assertThat(outcome(method, Map.of("key", "text")))
            .as(method.name())
            .isEqualTo(
                method.name().contains("Ccl") ? "ParseException" : "InvalidOperationException");
      }
      if (method.declares("DuplicateEntryException")) {
        client.add(3, "n", 1);
        assertThat(outcome(method, Map.of()))
            .as(method.name())
            .isEqualTo("DuplicateEntryException");
      }
    }
  }

  @Test
  void oneUserCannotUseAnothersTransactionButKeepsTheirOwnAcrossLogins() throws Exception {
    client.users().create("rival", "secret", true);
    TransactionToken staged = stage(admin);
    call(METHODS.get("addKeyValueRecord"), Map.of("transaction", staged));
    Map<String, Object> stolen = Map.of("transaction", staged, "token", login("rival", "secret"));
    assertThat(outcome(METHODS.get("selectRecord"), stolen)).isEqualTo("PermissionException");
    assertThat(outcome(METHODS.get("commit"), stolen)).isEqualTo("PermissionException");
    assertThat(outcome(METHODS.get("abort"), stolen)).isEqualTo("application");
    assertThat(
            outcome(
                METHODS.get("commit"),
                Map.of("transaction", staged, "token", login("admin", ServerProcess.PASSWORD))))
        .isEqualTo("success");
    assertThat(db.verify("n", 1, 1)).isTrue();
  }

  @Test
  void followsIsServedLikeTraceAlsoByABareName() throws Exception {
    resetRecords();
    for (String form :
        List.of(
            "Record", "RecordTime", "RecordTimestr", "Records", "RecordsTime", "RecordsTimestr")) {
      Signature trace = METHODS.get("trace" + form);
      TBase<?, ?> result =
          call(new Signature("", "follows" + form, trace.arguments(), trace.result()), Map.of());
      assertText(success(result)).isEqualTo(form.contains("Records") ? "{1={to=[9]}}" : "{to=[9]}");
    }
  }

  private void resetRecords() {
    client.write(
        new Batch()
            .clear(1)
            .clear(2)
            .clear(3)
            .add(1, "n", 1)
            .add(2, "n", 2)
            .add(1, "text", "x")
            .link(1, "to", 9));
    client.find("n = 1").stream().filter(id -> id != 1).forEach(client::clear);
  }

  private AccessToken login(String user, String password) throws Exception {
    return (AccessToken)
        success(
            call(
                METHODS.get("login"),
                Map.of("username", bytes(user), "password", bytes(password))));
  }

  private TransactionToken stage(AccessToken token) throws Exception {
    return (TransactionToken) success(call(METHODS.get("stage"), Map.of("token", token)));
  }

  /** "success", "void", "application", or the simple name of a declared exception. */
  private String outcome(Signature method, Map<String, Object> given) throws Exception {
    try {
      return outcome(call(method, given));
    } catch (TApplicationException e) {
      assertThat(e.getMessage()).doesNotContain("Invalid method", "the server failed");
      return "application";
    }
  }

  private static <F extends TFieldIdEnum> String outcome(TBase<?, F> result) {
    for (TFieldIdEnum declared : fieldsOf(result.getClass()).keySet()) {
      F field = result.fieldForId(declared.getThriftFieldId());
      if (result.isSet(field)) {
        return field.getThriftFieldId() == 0
            ? "success"
            : result.getFieldValue(field).getClass().getSimpleName();
      }
    }
    return "void";
  }

  private static <F extends TFieldIdEnum> Object success(TBase<?, F> result) {
    return result.getFieldValue(result.fieldForId(0));
  }

  private TBase<?, ?> call(Signature method, Map<String, Object> given) throws Exception {
    TBase<?, ?> arguments = (TBase<?, ?>) method.arguments().getConstructor().newInstance();
    fill(arguments, given);
    protocol.writeMessageBegin(
        new TMessage(method.service() + method.name(), TMessageType.CALL, 7));
    arguments.write(protocol);
    protocol.getTransport().flush();
    TMessage reply = protocol.readMessageBegin();
    assertThat(List.of(reply.name, reply.seqid)).containsExactly(method.name(), 7);
    if (reply.type == TMessageType.EXCEPTION) {
      throw TApplicationException.readFrom(protocol);
    }
    TBase<?, ?> result = (TBase<?, ?>) method.result().getConstructor().newInstance();
    result.read(protocol);
    return result;
  }

  private <F extends TFieldIdEnum> void fill(TBase<?, F> arguments, Map<String, Object> given) {
    fieldsOf(arguments.getClass())
        .forEach(
            (id, field) -> {
              String name =
                  field
                      .fieldName
                      .replaceAll("^(timestamp|start|tend|phrase)$", "time")
                      .replace("creds", "token");
              if (kindOf(arguments.getClass(), field).equals("TransactionToken")) {
                name = "transaction";
              }
              byte type = field.valueMetaData.type;
              boolean overridden =
                  given.containsKey(name) && (type == TType.STRING || type == TType.STRUCT);
              arguments.setFieldValue(
                  arguments.fieldForId(id.getThriftFieldId()),
                  overridden ? given.get(name) : sample(name, type));
            });
  }

  private Object sample(String name, byte type) {
    Object one = Convert.javaToThrift(1);
    return switch (name) {
      case "token" -> admin;
      case "transaction" -> null;
      case "environment" -> environment;
      case "username" -> bytes("admin");
      case "password" -> bytes(ServerProcess.PASSWORD);
      case "key", "query" -> "n";
      case "keys" -> List.of("n", "text");
      case "record" -> 1L;
      case "records" -> List.of(1L, 2L);
      case "value", "expected", "replacement" -> one;
      case "values" -> type == TType.SET ? Set.of(one) : List.of(one);
      case "time" -> type == TType.STRING ? "now" : (Object) client.now();
      case "operator" -> type == TType.STRING ? "=" : Operator.EQUALS;
      case "ccl" -> "n = 1";
      case "criteria" ->
          Language.translateToThriftCriteria(
              Criteria.where().key("n").operator(Operator.EQUALS).value(1).build());
      case "order" -> new TOrder(List.of(new TOrderComponent("n", 1)));
      case "page" -> new TPage(0, 5);
      case "json" -> "{m: 1}";
      case "identifier" -> true;
      case "id", "method" -> "createUser";
      case "params" ->
          Stream.of(bytes("made"), bytes("secret"), "user")
              .map(ComplexTObject::fromJavaObject)
              .toList();
      default -> throw new AssertionError("no sample for " + name);
    };
  }

  private static Map<String, Signature> methods() {
    Map<String, Signature> methods = new TreeMap<>();
    Map.of(
            "core:",
            ConcourseService.class,
            "calculate:",
            ConcourseCalculateService.class,
            "navigate:",
            ConcourseNavigateService.class)
        .forEach(
            (prefix, service) -> {
              Map<String, Class<?>> classes = new HashMap<>();
              Arrays.stream(service.getClasses())
                  .forEach(each -> classes.put(each.getSimpleName(), each));
              classes.keySet().stream()
                  .filter(name -> name.endsWith("_args"))
                  .map(name -> name.replace("_args", ""))
                  .forEach(
                      name ->
                          methods.put(
                              name,
                              new Signature(
                                  prefix,
                                  name,
                                  classes.get(name + "_args"),
                                  classes.get(name + "_result"))));
            });
    return methods;
  }

  @SuppressWarnings("unchecked")
  private static Map<TFieldIdEnum, FieldMetaData> fieldsOf(Class<?> struct) {
    try {
      return (Map<TFieldIdEnum, FieldMetaData>) struct.getField("metaDataMap").get(null);
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }

  private static List<String> fieldNames(Class<?> struct) {
    return fieldsOf(struct).values().stream().map(field -> field.fieldName).toList();
  }

  private static String kindOf(Class<?> struct, FieldMetaData field) {
    try {
      return struct.getField(field.fieldName).getType().getSimpleName();
    } catch (NoSuchFieldException e) {
      throw new AssertionError(e);
    }
  }

  private static ByteBuffer bytes(String text) {
    return ByteBuffer.wrap(text.getBytes(UTF_8));
  }
}
