package dev.tendril.server.access;

/** Someone who has logged in. It stays good until their password changes or they are removed. */
public final class Caller {
  final String user;

  /** The password's hash at login, or the local secret. */
  final String proof;

  Caller(String user, String proof) {
    this.user = user;
    this.proof = proof;
  }

  /** The user's name. */
  public String user() {
    return user;
  }
}
