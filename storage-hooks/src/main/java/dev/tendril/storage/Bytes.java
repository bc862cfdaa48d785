package dev.tendril.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A growing buffer of big-endian fields, and the reads that {@link ByteBuffer} lacks. */
final class Bytes {
  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private byte[] buffer = new byte[48];
  private int size;

  Bytes putByte(int value) {
    reserve(1);
    buffer[size++] = (byte) value;
    return this;
  }

  Bytes putShort(int value) {
    return putByte(value >> 8).putByte(value);
  }

  Bytes putLong(long value) {
    reserve(Long.BYTES);
    LONG.set(buffer, size, value);
    size += Long.BYTES;
    return this;
  }

  /** A long whose bytes sort as the signed number does. */
  Bytes putOrdered(long value) {
    return putLong(value ^ Long.MIN_VALUE);
  }

  Bytes putVarint(int value) {
    int rest = value;
    for (; (rest & ~0x7F) != 0; rest >>>= 7) {
      putByte(rest | 0x80);
    }
    return putByte(rest);
  }

  Bytes put(byte[] bytes) {
    reserve(bytes.length);
    System.arraycopy(bytes, 0, buffer, size, bytes.length);
    size += bytes.length;
    return this;
  }

  Bytes putString(String text) {
    return putSized(text.getBytes(UTF_8));
  }

  Bytes putSized(byte[] bytes) {
    return putVarint(bytes.length).put(bytes);
  }

  int size() {
    return size;
  }

  byte[] toArray() {
    return Arrays.copyOf(buffer, size);
  }

  static long longAt(byte[] bytes, int at) {
    return (long) LONG.get(bytes, at);
  }

  static long orderedAt(byte[] bytes, int at) {
    return longAt(bytes, at) ^ Long.MIN_VALUE;
  }

  static int getVarint(ByteBuffer in) {
    int value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = in.get();
      value |= (next & 0x7F) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  static String getString(ByteBuffer in) {
    return new String(getSized(in), UTF_8);
  }

  static byte[] getSized(ByteBuffer in) {
    byte[] bytes = new byte[getVarint(in)];
    in.get(bytes);
    return bytes;
  }

  /** The least key after all that start with {@code prefix}, which must not be all 0xFF. */
  static byte[] successor(byte[] prefix) {
    int last = prefix.length - 1;
    while (prefix[last] == (byte) 0xFF) {
      last--;
    }
    byte[] next = Arrays.copyOf(prefix, last + 1);
    next[last]++;
    return next;
  }

  private void reserve(int more) {
    if (size + more > buffer.length) {
      buffer = Arrays.copyOf(buffer, Math.max(size + more, 2 * size));
    }
  }
}
