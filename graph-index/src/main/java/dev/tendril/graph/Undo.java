package dev.tendril.graph;

/** What lets snapshots older than a commit read past one of its changes. */
interface Undo {
  /** Lets go of the old state. Called once no older snapshot is open, from any thread. */
  void discard();
}
