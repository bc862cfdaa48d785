package dev.tendril.server.net;

import java.util.function.Supplier;

/** Hears of each call that a door has answered. */
public interface CallObserver {
  /** For a server that nobody monitors. */
  CallObserver NONE = (operation, nanos, failed, detail) -> {};

  /** {@code operation} is from a fixed set. {@code detail} says who asked for what. */
  void answered(String operation, long nanos, boolean failed, Supplier<String> detail);
}
