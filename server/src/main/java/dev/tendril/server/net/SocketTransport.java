package dev.tendril.server.net;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.thrift.TConfiguration;
import org.apache.thrift.transport.TTransport;
import org.apache.thrift.transport.TTransportException;

/**
 * A buffered socket that counts each request's bytes. Nothing else bounds a request on an unframed
 * stream, and Thrift would allocate any length that one declares.
 */
final class SocketTransport extends TTransport {
  private static final int BUFFER_BYTES = 16 << 10;
  private static final long NOT_WAITING = Long.MIN_VALUE;
  private static final TConfiguration CONFIGURATION =
      TConfiguration.custom().setRecursionLimit(WireLimits.NESTING).build();

  private final InputStream in;
  private final OutputStream out;
  private final byte[] received = new byte[BUFFER_BYTES];
  private final byte[] unsent = new byte[BUFFER_BYTES];
  private int readAt;
  private int readEnd;
  private int unsentBytes;
  private int requestLimit;
  private long requestBytes;
  private long requestStartNanos;

  /** Since when the client has been holding up a transfer. */
  private volatile long waitingSinceNanos = NOT_WAITING;

  SocketTransport(InputStream in, OutputStream out) {
    this.in = in;
    this.out = out;
  }

  /** Waits for the first byte of a request. False if the client has hung up. */
  boolean awaitRequest(int limit) throws IOException {
    requestLimit = limit;
    requestBytes = 0;
    boolean arrived = readAt < readEnd || fill();
    requestStartNanos = System.nanoTime();
    return arrived;
  }

  /** Any thread may ask. */
  boolean isStalled() {
    long since = waitingSinceNanos;
    return since != NOT_WAITING
        && System.nanoTime() - since > WireLimits.TIME_TO_TRANSFER.toNanos();
  }

  @Override
  public int read(byte[] target, int offset, int length) throws TTransportException {
    checkReadBytesAvailable(length);
    if (readAt == readEnd) {
      waitingSinceNanos = requestStartNanos;
      try {
        if (!fill()) {
          throw new TTransportException(TTransportException.END_OF_FILE, "the client hung up");
        }
      } catch (IOException e) {
        throw new TTransportException(e);
      } finally {
        waitingSinceNanos = NOT_WAITING;
      }
    }
    int count = Math.min(length, readEnd - readAt);
    System.arraycopy(received, readAt, target, offset, count);
    readAt += count;
    requestBytes += count;
    return count;
  }

  @Override
  public void checkReadBytesAvailable(long bytes) throws TTransportException {
    if (bytes < 0 || requestBytes + bytes > requestLimit) {
      String when = requestLimit == WireLimits.REQUEST_BYTES ? "" : " before login";
      throw new TTransportException(
          TTransportException.MESSAGE_SIZE_LIMIT,
          "the request is past the limit of %,d bytes%s".formatted(requestLimit, when));
    }
  }

  @Override
  public void write(byte[] source, int offset, int length) throws TTransportException {
    for (int done = 0; done < length; ) {
      if (unsentBytes == unsent.length) {
        flush();
      }
      int count = Math.min(length - done, unsent.length - unsentBytes);
      System.arraycopy(source, offset + done, unsent, unsentBytes, count);
      unsentBytes += count;
      done += count;
    }
  }

  @Override
  public void flush() throws TTransportException {
    waitingSinceNanos = System.nanoTime();
    try {
      out.write(unsent, 0, unsentBytes);
      unsentBytes = 0;
    } catch (IOException e) {
      throw new TTransportException(e);
    } finally {
      waitingSinceNanos = NOT_WAITING;
    }
  }

  @Override
  public boolean isOpen() {
    return true;
  }

  @Override
  public void open() {
    // The socket was accepted open.
  }

  @Override
  public void close() {
    // The connection owns the socket.
  }

  @Override
  public TConfiguration getConfiguration() {
    return CONFIGURATION;
  }

  @Override
  public void updateKnownMessageSize(long size) {
    // Only framed transports know a size in advance.
  }

  @Override
  public void resetMessageSizeAndConsumedBytes(long size) {
    // awaitRequest starts the count.
  }

  private boolean fill() throws IOException {
    readAt = 0;
    readEnd = Math.max(0, in.read(received));
    return readEnd > 0;
  }
}
