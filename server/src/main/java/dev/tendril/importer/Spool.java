package dev.tendril.importer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.tendril.client.Tag;
import dev.tendril.text.Times;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.time.Instant;

/**
 * Checked rows in a temporary file, written once and then read once, so that none is parsed twice.
 */
final class Spool implements AutoCloseable {
  private static final int BUFFER_BYTES = 1 << 20;

  private final FileChannel file =
      FileChannel.open(Files.createTempFile("tendril", ".spool"), READ, WRITE, DELETE_ON_CLOSE);
  private ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES);

  Spool() throws IOException {}

  void putInt(int value) {
    room(Integer.BYTES).putInt(value);
  }

  void putValue(Object value) {
    if (value instanceof String || value instanceof Tag) {
      byte[] bytes = value.toString().getBytes(UTF_8);
      room(1 + Integer.BYTES + bytes.length)
          .put((byte) (value instanceof Tag ? 'G' : 'S'))
          .putInt(bytes.length)
          .put(bytes);
    } else if (value instanceof Double || value instanceof Float) {
      put(
          value instanceof Float ? 'F' : 'D',
          Double.doubleToRawLongBits(((Number) value).doubleValue()));
    } else if (value instanceof Number whole) {
      put(value instanceof Integer ? 'I' : 'L', whole.longValue());
    } else if (value instanceof Instant time) {
      put('T', Times.micros(time));
    } else {
      put('B', (Boolean) value ? 1 : 0);
    }
  }

  /** Ends the writing. */
  void rewind() throws IOException {
    drain();
    file.position(0);
    buffer.limit(0);
  }

  int getInt() throws IOException {
    return next(Integer.BYTES).getInt();
  }

  Object getValue() throws IOException {
    byte kind = next(1).get();
    if (kind == 'S' || kind == 'G') {
      byte[] bytes = new byte[getInt()];
      next(bytes.length).get(bytes);
      String text = new String(bytes, UTF_8);
      return kind == 'G' ? new Tag(text) : text;
    }
    long bits = next(Long.BYTES).getLong();
    return switch (kind) {
      case 'F' -> (Object) (float) Double.longBitsToDouble(bits);
      case 'D' -> (Object) Double.longBitsToDouble(bits);
      case 'I' -> (Object) (int) bits;
      case 'L' -> (Object) bits;
      case 'T' -> Times.instant(bits);
      default -> bits != 0;
    };
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private void put(char kind, long bits) {
    room(1 + Long.BYTES).put((byte) kind).putLong(bits);
  }

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      try {
        drain();
      } catch (IOException e) {
        throw new UncheckedIOException(
            new IOException("cannot write to the temporary folder: " + e.getMessage(), e));
      }
      if (buffer.capacity() < bytes) {
        buffer = ByteBuffer.allocate(bytes);
      }
    }
    return buffer;
  }

  private void drain() throws IOException {
    for (buffer.flip(); buffer.hasRemaining(); ) {
      file.write(buffer);
    }
    buffer.clear();
  }

  /** The buffer has grown to hold the largest value, so any fits. */
  private ByteBuffer next(int bytes) throws IOException {
    if (buffer.remaining() < bytes) {
      buffer.compact();
      while (buffer.position() < bytes) {
        if (file.read(buffer) < 0) {
          throw new IOException("the temporary file was cut short");
        }
      }
      buffer.flip();
    }
    return buffer;
  }
}
