package dev.tendril.server.net;

import java.io.ByteArrayOutputStream;
import org.apache.thrift.TConfiguration;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TBinaryProtocol;
import org.apache.thrift.protocol.TProtocol;
import org.apache.thrift.transport.TIOStreamTransport;
import org.apache.thrift.transport.TMemoryInputTransport;

/** Thrift data as bytes, for passing a call to another node. */
public final class Parcel {
  /** Writes the contents. */
  public interface Contents {
    /** In the order in which they will be read. */
    void write(TProtocol out) throws TException;
  }

  private Parcel() {}

  /** The bytes of the binary protocol. */
  public static byte[] pack(Contents contents) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      contents.write(new TBinaryProtocol(new TIOStreamTransport(bytes)));
    } catch (TException e) {
      throw new IllegalArgumentException("the call cannot be passed on: " + e.getMessage(), e);
    }
    return bytes.toByteArray();
  }

  /** For reading what {@link #pack} made. */
  public static TProtocol open(byte[] bytes) throws TException {
    return new TBinaryProtocol(new TMemoryInputTransport(new TConfiguration(), bytes));
  }
}
