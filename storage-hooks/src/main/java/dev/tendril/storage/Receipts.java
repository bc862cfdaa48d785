package dev.tendril.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * What became of each sender's latest request, so that a retry gets the same answer. The senders
 * heard from longest ago make room. For whoever has the pipeline's turn.
 */
final class Receipts {
  private static final String SECTION = "receipt/";
  private static final long USUAL_BYTES = 4L << 20;
  private static final long MOST_BYTES = 32L << 20;
  private static final long KEPT_MICROS = TimeUnit.MINUTES.toMicros(5);
  private static final int BYTES_EACH = 160;

  private final Map<String, Receipt> bySender = new LinkedHashMap<>();
  private long bytes;

  /** For a request that was refused, {@code changed} is null. It then can never be made. */
  record Receipt(RequestId id, long time, @Nullable BitSet changed) {
    Bytes putInto(Bytes out) {
      out.putString(id.sender())
          .putLong(id.number())
          .putLong(time)
          .putByte(changed == null ? 0 : 1);
      return changed == null ? out : out.putSized(changed.toByteArray());
    }

    static Receipt read(ByteBuffer in) {
      RequestId id = new RequestId(Bytes.getString(in), in.getLong());
      return new Receipt(
          id, in.getLong(), in.get() == 0 ? null : BitSet.valueOf(Bytes.getSized(in)));
    }

    private int bytes() {
      return BYTES_EACH + (changed == null ? 0 : changed.length() / Byte.SIZE);
    }
  }

  Receipts(Catalog catalog) {
    catalog.rowsUnder(SECTION, "").values().stream()
        .map(row -> Receipt.read(ByteBuffer.wrap(row)))
        .sorted(Comparator.comparingLong(Receipt::time))
        .forEach(this::keep);
  }

  @Nullable Receipt latestOf(String sender) {
    return bySender.get(sender);
  }

  /**
   * A receipt is never dropped while its sender may still retry, so new senders may have to wait.
   */
  boolean hasRoomFor(String sender, long now) {
    return bytes < MOST_BYTES || bySender.containsKey(sender) || canDropOne(now);
  }

  /** If the batch is then not stored, this object must be dropped. */
  void add(Receipt receipt, Store.Batch batch) {
    keep(receipt);
    batch.put(Family.METADATA, rowOf(receipt), receipt.putInto(new Bytes()).toArray());
    while (bytes > USUAL_BYTES && canDropOne(receipt.time())) {
      Receipt dropped = oldest();
      bySender.remove(dropped.id().sender());
      bytes -= dropped.bytes();
      batch.delete(Family.METADATA, rowOf(dropped));
    }
  }

  private boolean canDropOne(long now) {
    return now - oldest().time() > KEPT_MICROS;
  }

  private Receipt oldest() {
    return bySender.values().iterator().next();
  }

  private void keep(Receipt receipt) {
    Receipt earlier = bySender.remove(receipt.id().sender());
    bySender.put(receipt.id().sender(), receipt);
    bytes += receipt.bytes() - (earlier == null ? 0 : earlier.bytes());
  }

  private static byte[] rowOf(Receipt receipt) {
    return (SECTION + receipt.id().sender()).getBytes(UTF_8);
  }
}
