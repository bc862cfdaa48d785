package dev.tendril.server.cluster;

/** What one node can ask of another. Nodes of different releases know a topic by its name. */
public enum Topic {
  /** How far the node has come. */
  STATUS,
  /** Any of the questions below, for the leader, from a node that does not know it yet. */
  PASS_ON,
  /** An index of the log that covers all that has been committed. */
  READ_INDEX,
  /** To drop a member that has lost its data, and say whether it is expected. */
  MAKE_ROOM,
  ADD,
  REMOVE,
  /** A client's call to the native service. */
  NATIVE_CALL,
  /** A client's call to Concourse's service. */
  CONCOURSE_CALL;

  boolean isForTheLeader() {
    return this != STATUS && this != PASS_ON;
  }

  boolean isAClientsCall() {
    return this == NATIVE_CALL || this == CONCOURSE_CALL;
  }
}
