package dev.tendril.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command that works on a database. */
abstract class DatabaseCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  /** Whether the command may create the database and the environment. */
  boolean writes() {
    return false;
  }

  /** Checks what can be checked before the database is opened, and perhaps created. */
  void prepare() throws IOException {}

  abstract void run(Session session, Output output) throws IOException;

  @Override
  public final Integer call() throws IOException {
    TendrilCommand root = root();
    prepare();
    try (Session session = root.target.open(writes(), err())) {
      run(session, new Output(spec.commandLine().getOut(), root.json));
    }
    return ExitCode.OK;
  }

  TendrilCommand root() {
    return (TendrilCommand) spec.root().userObject();
  }

  PrintWriter err() {
    return spec.commandLine().getErr();
  }
}
