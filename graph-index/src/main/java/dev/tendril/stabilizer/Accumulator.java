package dev.tendril.stabilizer;

/** The running state of an incremental fold. It must not depend on the order of its changes. */
public interface Accumulator<I, T> {
  /** Takes in a value. */
  void add(I value);

  /** Takes out a value that was added. */
  void remove(I value);

  /** The answer for the values now held. It must not change afterwards. */
  T result();
}
