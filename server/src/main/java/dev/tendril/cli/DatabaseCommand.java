package dev.tendril.cli;

import dev.tendril.text.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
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

  /** The keys that the user asked to have read. Asked after a run that succeeded. */
  Stream<String> keysRead() {
    return writes() ? Stream.empty() : typedAs("KEY").flatMap(UnknownKeys::inPath);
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
      // The server knows only of keys that have been committed.
      if (!session.inTransaction()) {
        session.unknownKeys.among(keysRead()).forEach(this::notice);
      }
      noteYears();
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

  /** What was typed for the arguments whose label in the help starts so. */
  private Stream<String> typedAs(String label) {
    return spec.args().stream()
        .filter(argument -> argument.paramLabel().startsWith(label))
        .flatMap(argument -> argument.stringValues().stream());
  }

  private void noteYears() {
    typedAs("TIME")
        .filter(time -> time.matches("(19|2\\d)\\d\\d"))
        .forEach(
            time ->
                notice(
                    "%s is read as microseconds; for the year, give %1$s-01-01".formatted(time)));
  }
}
