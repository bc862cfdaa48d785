package dev.tendril.bench;

import com.google.common.reflect.Reflection;
import dev.tendril.thrift.Role;
import dev.tendril.thrift.Tendril;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import org.apache.thrift.TMultiplexedProcessor;
import org.apache.thrift.server.TServer;
import org.apache.thrift.server.TThreadPoolServer;
import org.apache.thrift.transport.TServerSocket;
import org.apache.thrift.transport.TTransportException;

/** The wire's limit: Thrift's stock server, answering every trace with the same ten links. */
final class ConstantServer implements AutoCloseable {
  private static final Map<String, List<Long>> REPLY =
      Map.of("a", List.of(1L, 2L, 3L), "b", List.of(4L, 5L, 6L), "c", List.of(7L, 8L, 9L, 10L));

  private final TServerSocket socket;
  private final TServer server;

  ConstantServer() throws IOException {
    try {
      socket = new TServerSocket(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    } catch (TTransportException e) {
      throw new IOException(e);
    }
    Tendril.Iface constant =
        Reflection.newProxy(
            Tendril.Iface.class,
            (proxy, method, arguments) ->
                method.getReturnType() == Map.class ? REPLY : (Object) Role.SINGLE);
    TMultiplexedProcessor processor = new TMultiplexedProcessor();
    processor.registerProcessor("tendril", new Tendril.Processor<>(constant));
    server = new TThreadPoolServer(new TThreadPoolServer.Args(socket).processor(processor));
    Thread thread = new Thread(server::serve);
    thread.setDaemon(true);
    thread.start();
  }

  int port() {
    return socket.getServerSocket().getLocalPort();
  }

  @Override
  public void close() {
    server.stop();
  }
}
