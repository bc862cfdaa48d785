package dev.tendril.server.access;

/** What a user may do in an environment. Each includes those before it. */
public enum Permission {
  NONE,
  READ,
  WRITE
}
