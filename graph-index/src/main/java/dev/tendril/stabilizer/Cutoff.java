package dev.tendril.stabilizer;

/** Decides whether a node's new value is news. If not, the node keeps the old one. */
@FunctionalInterface
public interface Cutoff<T> {
  /** True stops the change here. */
  boolean isUnchanged(T before, T after);

  /** Stops at the very same object. This is the default. */
  @SuppressWarnings("ReferenceEquality")
  static <T> Cutoff<T> identity() {
    return (before, after) -> before == after;
  }

  /** Stops at an equal value. */
  static <T> Cutoff<T> equality() {
    return Object::equals;
  }

  /** Never stops a change. */
  static <T> Cutoff<T> alwaysPropagate() {
    return (before, after) -> false;
  }

  /** Keeps the first value for good. */
  static <T> Cutoff<T> neverPropagate() {
    return (before, after) -> true;
  }
}
