package dev.tendril.server.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Bytes;
import dev.tendril.storage.DatabaseException;
import java.util.Arrays;
import java.util.function.Supplier;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.thirdparty.com.google.protobuf.UnsafeByteOperations;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A question between nodes, whose subject is a {@link Topic}, or the answer, whose subject says how
 * it went. On the wire it is the subject, a space and the body.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and can be large.
record Letter(String subject, byte[] body) {
  private static final String DONE = "DONE";
  private static final String INVALID = "INVALID";
  private static final String UNDELIVERED = "UNDELIVERED";

  /** The question was not acted on, so it is safe to ask again. */
  static final class Undelivered extends RuntimeException {
    private static final long serialVersionUID = 1;

    Undelivered(String why) {
      super(why, null, false, false);
    }
  }

  static Letter read(byte[] bytes) {
    int space = Bytes.indexOf(bytes, (byte) ' ');
    return new Letter(
        new String(bytes, 0, space, UTF_8), Arrays.copyOfRange(bytes, space + 1, bytes.length));
  }

  /** The work's result, or its failure in a form that {@link #result} throws again. */
  static Letter answer(Supplier<byte[]> work) {
    try {
      byte[] result = work.get();
      return result.length < RatisSettings.MESSAGE_BYTES - 1024
          ? new Letter(DONE, result)
          : failure(
              DatabaseException.Reason.LIMIT.name(),
              "the reply is too large to pass between nodes; ask the leader");
    } catch (Undelivered e) {
      return failure(UNDELIVERED, e.getMessage());
    } catch (IllegalArgumentException e) {
      return failure(INVALID, e.getMessage());
    } catch (DatabaseException e) {
      return failure(e.reason().name(), e.getMessage());
    } catch (RuntimeException | OutOfMemoryError e) {
      LoggerFactory.getLogger(Letter.class).error("A call from another node failed", e);
      return failure(DatabaseException.Reason.FAILED.name(), "the leader failed: " + e);
    }
  }

  byte[] result() {
    return switch (subject) {
      case DONE -> body;
      case UNDELIVERED -> throw new Undelivered(text());
      case INVALID -> throw new IllegalArgumentException(text());
      default -> throw new DatabaseException(DatabaseException.Reason.valueOf(subject), text());
    };
  }

  byte[] bytes() {
    return Bytes.concat((subject + " ").getBytes(UTF_8), body);
  }

  Message message() {
    return Message.valueOf(UnsafeByteOperations.unsafeWrap(bytes()));
  }

  private String text() {
    return new String(body, UTF_8);
  }

  private static Letter failure(String subject, @Nullable String message) {
    return new Letter(subject, String.valueOf(message).getBytes(UTF_8));
  }
}
