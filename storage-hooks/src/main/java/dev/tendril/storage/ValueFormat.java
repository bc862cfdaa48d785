package dev.tendril.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * The two stored forms of a value. Part of the on-disk format.
 *
 * <pre>
 * exact    := type:byte (length:varint utf8 | bits:i64)
 *
 * identity := 1 nearestDouble:ordered remainder:ordered16      number
 *           | 2 target:ordered                                 link
 *           | 3 micros:ordered                                 timestamp
 *           | 4 folded 0 (0 | 1 text 0 | 2 sha256:16 bytes)    boolean, short text, long text
 * </pre>
 *
 * Equal values, and only they, have equal identities, and none is a prefix of another. Identities
 * sort as their values do, except that links sort as signed ids, and text only by {@code folded},
 * its first 64 characters in lower case. In {@code folded} and {@code text}, bytes 0 and 1 are
 * written as 1 1 and 1 2.
 */
final class ValueFormat {
  static final int LINK_RANK = 2;

  private static final int SHORT_TEXT = 64;
  private static final int HASH_BYTES = 16;

  /** A type's code is its place here. */
  private static final List<Value.Type> TYPES =
      List.of(
          Value.Type.BOOLEAN,
          Value.Type.INTEGER,
          Value.Type.LONG,
          Value.Type.FLOAT,
          Value.Type.DOUBLE,
          Value.Type.TEXT,
          Value.Type.TAG,
          Value.Type.TIMESTAMP,
          Value.Type.LINK);

  private ValueFormat() {}

  static Bytes putExact(Bytes out, Value value) {
    out.putByte(TYPES.indexOf(value.type()));
    return value.isText() ? out.putString(value.asText()) : out.putLong(value.bits());
  }

  static Value getExact(ByteBuffer in) {
    Value.Type type = TYPES.get(in.get());
    return switch (type) {
      case TEXT, TAG -> new Value(type, 0, Bytes.getString(in));
      case BOOLEAN -> Value.of(in.getLong() != 0);
      default -> new Value(type, in.getLong(), "");
    };
  }

  static Bytes putIdentity(Bytes out, Value value) {
    putSortPrefix(out, value);
    if (value.type() == Value.Type.BOOLEAN) {
      out.putByte(0);
    } else if (value.isText() && value.asText().length() <= SHORT_TEXT) {
      putTerminated(out.putByte(1), value.asText());
    } else if (value.isText()) {
      byte[] hash = Hashing.sha256().hashString(value.asText(), UTF_8).asBytes();
      out.putByte(2).put(Arrays.copyOf(hash, HASH_BYTES));
    }
    return out;
  }

  /** The start of the identity, shared by all values that tie with this one ignoring case. */
  static Bytes putSortPrefix(Bytes out, Value value) {
    out.putByte(value.rank());
    if (value.isNumber()) {
      long bits = Double.doubleToLongBits(value.nearestDouble());
      out.putOrdered(bits < 0 ? bits ^ Long.MAX_VALUE : bits);
      return out.putShort(value.remainder() ^ 0x8000);
    }
    if (value.isLink() || value.type() == Value.Type.TIMESTAMP) {
      return out.putOrdered(value.bits());
    }
    StringBuilder folded = new StringBuilder();
    value
        .spelling()
        .codePoints()
        .limit(SHORT_TEXT)
        .forEach(codePoint -> folded.appendCodePoint(CaseFolding.fold(codePoint)));
    return putTerminated(out, folded.toString());
  }

  private static Bytes putTerminated(Bytes out, String text) {
    for (byte next : text.getBytes(UTF_8)) {
      if (next == 0 || next == 1) {
        out.putByte(1).putByte(next + 1);
      } else {
        out.putByte(next);
      }
    }
    return out.putByte(0);
  }
}
