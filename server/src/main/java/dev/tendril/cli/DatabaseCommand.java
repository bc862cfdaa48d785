package dev.tendril.cli;

import dev.tendril.text.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that works on a database. */
abstract class DatabaseCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  /** For a command whose answer is itself bad news. */
  int exitCode = ExitCode.OK;

  /** Whether the command may create the database and the environment. */
  boolean writes() {
    return false;
  }

  abstract void run(Session session, Output output) throws IOException;

  @Override
  public final Integer call() throws IOException {
    TendrilCommand root = root();
    Output output = new Output(spec.commandLine().getOut(), root.json || root.shellPrintsJson);
    Session shell = root.shellSession;
    try (Session own = shell == null ? new Session(root.target, err(), false) : null) {
      Session session = Objects.requireNonNull(own == null ? shell : own);
      session.setMayCreate(writes());
      run(session, output);
    }
    return exitCode;
  }

  void notice(String sentence) {
    // Wipes a progress bar off the line first.
    err().println((Prompt.hasTerminal() ? "\r\u001b[K" : "") + "note: " + Printable.of(sentence));
  }

  TendrilCommand root() {
    return (TendrilCommand) spec.root().userObject();
  }

  PrintWriter err() {
    return spec.commandLine().getErr();
  }
}
