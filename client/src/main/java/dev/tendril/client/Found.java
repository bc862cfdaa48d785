package dev.tendril.client;

import java.util.List;

/** The answer to a find. */
public final class Found {
  private final dev.tendril.thrift.Found reply;

  Found(dev.tendril.thrift.Found reply) {
    this.reply = reply;
  }

  /** The matching records. */
  public List<Long> records() {
    return reply.getRecords();
  }

  /** The planner's choices, for people. The wording may change. */
  public List<String> plan() {
    return reply.getPlan();
  }

  /** The values that the server read to answer. */
  public long valuesRead() {
    return reply.getValuesRead();
  }

  /** The links that the server followed to answer. */
  public long linksFollowed() {
    return reply.getLinksFollowed();
  }
}
