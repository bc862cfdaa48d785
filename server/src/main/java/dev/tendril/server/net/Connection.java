package dev.tendril.server.net;

import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import javax.net.ssl.SSLContext;
import org.apache.thrift.TApplicationException;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TMessage;
import org.apache.thrift.protocol.TMessageType;
import org.apache.thrift.protocol.TProtocol;
import org.apache.thrift.protocol.TProtocolException;
import org.apache.thrift.transport.TTransportException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One client's socket. Its own thread runs {@link #serve}; any thread may end it. */
final class Connection {
  private static final Logger LOG = LoggerFactory.getLogger(Connection.class);
  private static final long LINGER_NANOS = TimeUnit.SECONDS.toNanos(2);

  private enum State {
    IDLE,
    IN_CALL,
    ENDING
  }

  final long openedNanos = System.nanoTime();

  private final Socket socket;

  private final AtomicReference<State> state = new AtomicReference<>(State.IDLE);
  private volatile @Nullable SocketTransport opened;
  private volatile long answeredNanos = System.nanoTime();
  private volatile boolean authenticated;
  private volatile boolean refused;
  private volatile long refusedNanos;

  Connection(Socket socket) throws IOException {
    this.socket = socket;
    socket.setTcpNoDelay(true);
    socket.setKeepAlive(true);
  }

  void serve(Conversation conversation, @Nullable SSLContext tls) {
    try (conversation) {
      SocketTransport transport =
          tls == null
              ? new SocketTransport(socket.getInputStream(), socket.getOutputStream())
              : Tls.accept(socket, tls);
      opened = transport;
      TProtocol protocol = new StrictProtocol(transport);
      boolean open = true;
      while (open
          && transport.awaitRequest(requestLimit())
          && state.compareAndSet(State.IDLE, State.IN_CALL)) {
        open = answer(conversation, protocol) && state.compareAndSet(State.IN_CALL, State.IDLE);
      }
    } catch (IOException | TException e) {
      LOG.debug("The connection from {} broke", socket.getRemoteSocketAddress(), e);
    } catch (RuntimeException | Error e) {
      LOG.error("Closing the connection from {}", socket.getRemoteSocketAddress(), e);
    } finally {
      close();
    }
  }

  boolean isAuthenticated() {
    return authenticated;
  }

  /** Ends the connection once the call under way, if any, is answered. */
  void drain() {
    if (state.getAndSet(State.ENDING) == State.IDLE) {
      close();
    }
  }

  /** How long it has been waiting for a call, or zero during one. */
  long idleNanos() {
    return state.get() == State.IDLE ? System.nanoTime() - answeredNanos : 0;
  }

  void closeIfOverdue() {
    long now = System.nanoTime();
    SocketTransport transport = opened;
    if (idleNanos() > WireLimits.TIME_IDLE.toNanos()) {
      drain();
    } else if ((transport != null && transport.isStalled())
        || (refused && now - refusedNanos > LINGER_NANOS)
        || (!authenticated && now - openedNanos > WireLimits.TIME_TO_LOGIN.toNanos())) {
      close();
    }
  }

  /** Also wakes the thread from a blocked read or write, which an interrupt would not. */
  void close() {
    try {
      socket.close();
    } catch (IOException e) {
      LOG.debug("Could not close {}", socket, e);
    }
  }

  private int requestLimit() {
    return authenticated ? WireLimits.REQUEST_BYTES : WireLimits.REQUEST_BYTES_BEFORE_LOGIN;
  }

  /** Returns whether the stream is still in step. */
  private boolean answer(Conversation conversation, TProtocol protocol)
      throws TException, IOException {
    TMessage call = protocol.readMessageBegin();
    try {
      if (call.type != TMessageType.CALL) {
        throw new TProtocolException(TProtocolException.INVALID_DATA, "expected a call");
      }
      conversation.answer(call, protocol);
      // Before the client can act on the reply, or a full server might evict the wrong one.
      authenticated = conversation.isAuthenticated();
      answeredNanos = System.nanoTime();
      protocol.getTransport().flush();
      return true;
    } catch (TProtocolException e) {
      refuse(call, protocol, e);
    } catch (TTransportException e) {
      if (e.getType() == TTransportException.MESSAGE_SIZE_LIMIT) {
        refuse(call, protocol, e);
      }
    }
    return false;
  }

  private void refuse(TMessage call, TProtocol protocol, TException cause)
      throws TException, IOException {
    LOG.info("Refused a request from {}: {}", socket.getRemoteSocketAddress(), cause.getMessage());
    Replies.fail(call, protocol, TApplicationException.PROTOCOL_ERROR, "" + cause.getMessage());
    protocol.getTransport().flush();
    // Closing on unread bytes resets the connection, and the client would never see the reason.
    refusedNanos = System.nanoTime();
    refused = true;
    socket.shutdownOutput();
    socket.getInputStream().transferTo(OutputStream.nullOutputStream());
  }
}
