package dev.tendril.it;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tendril.client.Batch;
import dev.tendril.client.TendrilClient;
import dev.tendril.client.TendrilException.Code;
import dev.tendril.thrift.ErrorCode;
import dev.tendril.thrift.Login;
import dev.tendril.thrift.Operation;
import dev.tendril.thrift.Tendril;
import dev.tendril.thrift.Write;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.thrift.TApplicationException;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TBinaryProtocol;
import org.apache.thrift.protocol.TField;
import org.apache.thrift.protocol.TList;
import org.apache.thrift.protocol.TMessage;
import org.apache.thrift.protocol.TMessageType;
import org.apache.thrift.protocol.TMultiplexedProtocol;
import org.apache.thrift.protocol.TProtocol;
import org.apache.thrift.protocol.TType;
import org.apache.thrift.transport.TSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The service as any generated client sees it, and what malformed requests do to it. */
class WireIT extends SharedServer {
  private Socket socket;
  private TProtocol protocol;
  private Tendril.Client raw;

  @BeforeEach
  void openSocket() throws Exception {
    socket = new Socket(ServerProcess.HOST, server.port());
    protocol = new TMultiplexedProtocol(new TBinaryProtocol(new TSocket(socket)), "tendril");
    raw = new Tendril.Client(protocol);
  }

  @AfterEach
  void othersAreStillServed() throws Exception {
    socket.close();
    assertThat(client.link(100, "alive", 101).changed()).isTrue();
  }

  @Test
  void generatedClientNeedsNoOptions() throws TException {
    client.link(1, "a", 2);
    assertThatThrownBy(() -> raw.trace(2, null))
        .hasFieldOrPropertyWithValue("code", ErrorCode.UNAUTHENTICATED);
    login();
    assertThat(raw.trace(2, null)).isEqualTo(Map.of("a", List.of(1L)));
    assertThatThrownBy(() -> raw.write(List.of(new Write(Operation.ADD, 1).setKey("a")), null))
        .hasFieldOrPropertyWithValue("code", ErrorCode.INVALID);
    assertThatThrownBy(() -> raw.write(List.of(new Write(Operation.DELETE, 1).setKey("a")), null))
        .hasFieldOrPropertyWithValue("code", ErrorCode.INVALID);
  }

  @Test
  void unknownMethodLeavesTheConnectionUsable() throws TException {
    login();
    beginCall("nonsense");
    protocol.writeFieldStop();
    assertThat(readRefusal()).contains("Invalid method name");
    assertThat(raw.now()).isPositive();
  }

  @Test
  void httpRequestClosesItsConnection() throws Exception {
    socket.getOutputStream().write("GET / HTTP/1.1\r\n\r\n".getBytes(US_ASCII));
    assertThat(socket.getInputStream().read()).isEqualTo(-1);
  }

  @Test
  void littleIsAllowedBeforeLogin() throws Exception {
    assertThatThrownBy(() -> raw.login(new Login("admin", "x".repeat(100_000))))
        .hasMessageContaining("before login");
    assertThat(socket.getInputStream().read()).isEqualTo(-1);
  }

  @Test
  void declaredLengthIsRefusedBeforeItsBytesArrive() throws Exception {
    login();
    beginCall("traceMany");
    protocol.writeFieldBegin(new TField("", TType.LIST, (short) 1));
    protocol.writeListBegin(new TList(TType.I64, Integer.MAX_VALUE));
    assertThat(readRefusal()).containsAnyOf("limit", "exceeded");
    assertThat(socket.getInputStream().read()).isEqualTo(-1);
  }

  @Test
  void deepNestingIsRefused() throws Exception {
    login();
    beginCall("now");
    for (int depth = 0; depth < 10_000; depth++) {
      protocol.writeFieldBegin(new TField("", TType.STRUCT, (short) 9));
    }
    assertThat(readRefusal()).containsIgnoringCase("depth");
  }

  @Test
  void textThatIsNotUtf8IsRefused() throws Exception {
    login();
    beginCall("properties");
    protocol.writeFieldBegin(new TField("", TType.STRING, (short) 2));
    protocol.writeBinary(ByteBuffer.wrap(new byte[] {'a', (byte) 0xE9}));
    protocol.writeFieldStop();
    assertThat(readRefusal()).contains("UTF-8");
  }

  @Test
  void oversizedRequestNamesTheLimitAndWritesNothing() {
    Batch batch = new Batch();
    String text = "x".repeat(7 << 20);
    for (int record = 0; record < 10; record++) {
      batch.add(record, "text", text);
    }
    assertFails(Code.LIMIT, () -> client.write(batch)).hasMessageContaining("67,108,864");
    assertThat(client.get(0)).isEmpty();
  }

  @Test
  void clientGivesUpOnASilentServer() throws Exception {
    try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getByName(ServerProcess.HOST))) {
      var impatient =
          TendrilClient.to(ServerProcess.HOST, silent.getLocalPort())
              .callTimeout(Duration.ofMillis(200));
      assertFails(Code.UNAVAILABLE, () -> impatient.connect("admin", "x"))
          .hasMessageContaining("did not answer");
    }
  }

  private void login() throws TException {
    raw.login(new Login("admin", ServerProcess.PASSWORD).setEnvironment(environment));
  }

  private void beginCall(String method) throws TException {
    protocol.writeMessageBegin(new TMessage(method, TMessageType.CALL, 1));
  }

  private String readRefusal() throws TException {
    protocol.getTransport().flush();
    assertThat(protocol.readMessageBegin().type).isEqualTo(TMessageType.EXCEPTION);
    return TApplicationException.readFrom(protocol).getMessage();
  }
}
