package dev.tendril.cli;

import dev.tendril.client.Operations;
import dev.tendril.client.TendrilClient;
import dev.tendril.client.Transaction;
import dev.tendril.text.RecordName;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The way to the database for one command, or for all of a shell. It connects on first use, so a
 * command that fails on its own input has created nothing.
 */
final class Session implements AutoCloseable {
  private final Target target;
  private final PrintWriter err;
  private final boolean isShell;
  private boolean mayCreate;
  final UnknownKeys unknownKeys = new UnknownKeys(() -> client().knownKeys());
  private Target.@Nullable Reached reached;
  private @Nullable Transaction transaction;

  Session(Target target, PrintWriter err, boolean isShell) {
    this.target = target;
    this.err = err;
    this.isShell = isShell;
  }

  String environment() {
    return target.environmentOrDefault();
  }

  boolean isRemote() {
    return target.server != null;
  }

  boolean namesAnEnvironment() {
    return target.environment != null;
  }

  boolean isShell() {
    return isShell;
  }

  /** Whether connecting for the command at hand may create the database and the environment. */
  void setMayCreate(boolean mayCreate) {
    this.mayCreate = mayCreate;
  }

  TendrilClient client() {
    try {
      if (reached == null) {
        reached = target.reach(mayCreate, err);
      }
      return reached.client();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Whether this process holds the database, so that nobody else can write to it. */
  boolean isAlone() {
    client();
    return Objects.requireNonNull(reached).ownServer() != null;
  }

  /** The shell's transaction if one is open. */
  Operations records() {
    return transaction == null ? client() : transaction;
  }

  long resolve(RecordName name, AtOption at) {
    return name.resolve(
        at.time != null, (key, values) -> records().lookup(key, values, at.values()));
  }

  boolean inTransaction() {
    return transaction != null;
  }

  void refuseTransaction(String command) {
    if (transaction != null) {
      throw new IllegalArgumentException(
          command + " cannot run in a transaction; commit or abort first");
    }
  }

  void begin() {
    refuseTransaction("begin");
    transaction = client().begin();
  }

  /** The open transaction, for the caller to end. */
  Transaction takeTransaction() {
    Transaction open = transaction;
    if (open == null) {
      throw new IllegalArgumentException("no transaction is open; start one with begin");
    }
    transaction = null;
    return open;
  }

  @Override
  public void close() throws IOException {
    if (reached != null) {
      reached.close();
    }
  }
}
