package com.cinchapi.lib.config.read;

/** Stands in for a class that the stock driver calls. */
public final class Interpreters {
  private Interpreters() {}

  public static Interpreter numberOrNull() {
    return null;
  }
}
