package dev.tendril.client;

import java.util.Map;

/** A value added to a field or removed from it. New properties on a link show as one of each. */
public final class Event {
  private final dev.tendril.thrift.Event reply;

  Event(dev.tendril.thrift.Event reply) {
    this.reply = reply;
  }

  /** The commit's time, or {@link Written#UNCOMMITTED} for the transaction's own writes. */
  public long time() {
    return reply.isSetTime() ? reply.getTime() : Written.UNCOMMITTED;
  }

  /** True for an addition, false for a removal. */
  public boolean added() {
    return reply.isAdded();
  }

  /** The record that holds the field. */
  public long record() {
    return reply.getRecord();
  }

  /** The field's key. */
  public String key() {
    return reply.getKey();
  }

  /** The value. */
  public Object value() {
    return WireValues.decode(reply.getValue());
  }

  /** The link's properties. Empty for other values. */
  public Map<String, Object> properties() {
    return WireValues.convert(reply.getProperties(), WireValues::decode);
  }
}
