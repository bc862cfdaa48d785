package dev.tendril.importer;

import java.util.function.LongConsumer;

/** One stage of an import, told of each amount done. */
public interface Progress extends LongConsumer, AutoCloseable {
  /** Shows nothing. */
  Display NONE = (stage, total) -> amount -> {};

  /** Starts showing a stage. */
  interface Display {
    /** The stage is complete when its amounts add up to {@code total}. */
    Progress start(String stage, long total);
  }

  @Override
  default void close() {}
}
