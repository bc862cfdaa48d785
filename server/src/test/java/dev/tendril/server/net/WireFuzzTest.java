package dev.tendril.server.net;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.github.benmanes.caffeine.cache.Ticker;
import dev.tendril.server.access.Gate;
import dev.tendril.server.concourse.ConcourseService;
import dev.tendril.server.service.NativeConversation;
import dev.tendril.storage.Database;
import dev.tendril.thrift.Operation;
import dev.tendril.thrift.Tendril;
import dev.tendril.thrift.Value;
import dev.tendril.thrift.Write;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TBinaryProtocol;
import org.apache.thrift.protocol.TField;
import org.apache.thrift.protocol.TMessage;
import org.apache.thrift.protocol.TMessageType;
import org.apache.thrift.protocol.TMultiplexedProtocol;
import org.apache.thrift.protocol.TProtocol;
import org.apache.thrift.protocol.TType;
import org.apache.thrift.transport.TIOStreamTransport;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Any bytes from a client that has not logged in get a reply or end the connection, and change
 * nothing.
 */
class WireFuzzTest {
  @TempDir static Path folder;
  private static Database database;
  private static Gate gate;
  private static ConcourseService concourse;

  @BeforeAll
  static void open() {
    database = Database.open(folder);
    gate = new Gate(database, null, Ticker.systemTicker());
    concourse = new ConcourseService(gate, CallObserver.NONE);
  }

  @AfterAll
  static void close() {
    database.close();
  }

  static Stream<byte[]> requests() throws TException {
    ByteArrayOutputStream own = new ByteArrayOutputStream();
    new Tendril.Client(
            new TMultiplexedProtocol(new TBinaryProtocol(new TIOStreamTransport(own)), "tendril"))
        .send_write(
            List.of(
                new Write(Operation.ADD, 1)
                    .setKey("k")
                    .setValue(Value.link(2))
                    .setProperties(Map.of("w", Value.text("x")))),
            null);
    ByteArrayOutputStream theirs = new ByteArrayOutputStream();
    TProtocol out = new TBinaryProtocol(new TIOStreamTransport(theirs));
    out.writeMessageBegin(new TMessage("core:addKeyValueRecord", TMessageType.CALL, 1));
    out.writeFieldBegin(new TField("", TType.STRING, (short) 1));
    out.writeString("k");
    out.writeFieldBegin(new TField("", TType.STRUCT, (short) 2));
    out.writeFieldBegin(new TField("", TType.STRING, (short) 1));
    out.writeString("value");
    out.writeFieldStop();
    out.writeFieldStop();
    return Stream.of(own.toByteArray(), theirs.toByteArray());
  }

  @MethodSource("requests")
  @FuzzTest(maxDuration = "30s")
  void request(byte[] input) throws IOException {
    SocketTransport transport =
        new SocketTransport(new ByteArrayInputStream(input), OutputStream.nullOutputStream());
    TProtocol protocol = new StrictProtocol(transport);
    InetAddress client = InetAddress.getLoopbackAddress();
    transport.awaitRequest(WireLimits.REQUEST_BYTES_BEFORE_LOGIN);
    try {
      TMessage call = protocol.readMessageBegin();
      try (Conversation door =
          call.name.startsWith(NativeConversation.PREFIX)
              ? new NativeConversation(gate, client, CallObserver.NONE)
              : concourse.converseWith(client)) {
        door.answer(call, protocol);
        assertThat(door.isAuthenticated()).isFalse();
      }
    } catch (TException endsTheConnection) {
      assertThat(database.environments()).hasSize(1);
    }
    assertThat(database.environment("default").trace(2)).isEmpty();
  }
}
