package dev.tendril.server.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TBinaryProtocol;
import org.apache.thrift.protocol.TProtocolException;
import org.apache.thrift.transport.TTransport;

/** The binary protocol with limits, refusing text that it would otherwise silently alter. */
final class StrictProtocol extends TBinaryProtocol {
  StrictProtocol(TTransport transport) {
    super(transport, WireLimits.REQUEST_BYTES, WireLimits.CONTAINER_ENTRIES, true, true);
  }

  @Override
  public String readString() throws TException {
    ByteBuffer bytes = readBinary();
    String text =
        new String(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining(), UTF_8);
    if (text.indexOf('\uFFFD') >= 0) {
      try {
        UTF_8.newDecoder().decode(bytes);
      } catch (CharacterCodingException e) {
        throw new TProtocolException(TProtocolException.INVALID_DATA, "a string is not UTF-8", e);
      }
    }
    return text;
  }
}
