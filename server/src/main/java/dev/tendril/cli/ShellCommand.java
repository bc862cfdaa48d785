package dev.tendril.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ImmutableMap;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "shell",
    description = "Run commands one a line, with begin, commit and abort.",
    footer =
        "%nFrom a pipe with --json, each command prints one line, and a failure prints {\"error\":...}.")
final class ShellCommand implements Callable<Integer> {
  static final List<String> OWN_WORDS = List.of("begin", "commit", "abort", "help", "exit");

  static final String OWN_HELP =
      "%nThe shell's own:%n"
          + "  begin          Start a transaction.%n"
          + "  commit, abort  End it, keeping or dropping its writes.%n"
          + "  help COMMAND   Describe a command.%n"
          + "  exit           Leave.";

  @Spec CommandSpec spec;

  private boolean failed;

  /** Where lines come from. */
  interface Input extends AutoCloseable {
    /** Null at the end. */
    @Nullable String next() throws IOException;

    @Override
    default void close() throws IOException {}
  }

  @Override
  public Integer call() throws IOException {
    TendrilCommand root = (TendrilCommand) spec.root().userObject();
    PrintWriter err = spec.commandLine().getErr();
    boolean interactive = Prompt.hasTerminal();
    try (Session session = new Session(root.target, err, true);
        Input input = interactive ? new TerminalInput(session) : piped()) {
      for (String line = input.next();
          line != null && !line.strip().matches("exit|quit");
          line = input.next()) {
        runLine(line, session, root.json);
        if (spec.commandLine().getOut().checkError()) {
          return ExitCode.SOFTWARE;
        }
      }
      if (session.inTransaction()) {
        err.println("tendril: the open transaction was not committed, and is aborted");
      }
    }
    return failed && !interactive ? ExitCode.SOFTWARE : ExitCode.OK;
  }

  /** Bytes that are not UTF-8 fail their own line, and are never stored as something else. */
  private static Input piped() {
    BufferedReader bytes = new BufferedReader(new InputStreamReader(System.in, ISO_8859_1));
    return () -> {
      String line = bytes.readLine();
      return line == null
          ? null
          : new String(line.getBytes(ISO_8859_1), UTF_8).replaceFirst("^\uFEFF", "");
    };
  }

  private void runLine(String line, Session session, boolean json) {
    PrintWriter out = spec.commandLine().getOut();
    Output output = new Output(out, json);
    Consumer<String> failure =
        message -> {
          failed = true;
          output.answer(
              Map.of("error", message),
              () -> TendrilCommand.report(spec.commandLine().getErr(), message));
        };
    try {
      List<String> typed = ShellWords.split(line);
      List<String> words =
          typed.size() > 1 && typed.get(0).equals("tendril")
              ? typed.subList(1, typed.size())
              : typed;
      if (!words.isEmpty() && !runOwn(words, session, output)) {
        boolean asksHelp =
            words.contains("--help")
                || words.contains("-h")
                || words.get(0).matches("help|--version");
        StringWriter help = new StringWriter();
        List<String> arguments = words.get(0).equals("help") ? helpArguments(words) : words;
        int code =
            new TendrilCommand(session, json)
                .execute(
                    asksHelp ? new PrintWriter(help) : out,
                    spec.commandLine().getErr(),
                    failure,
                    arguments);
        failed |= code != ExitCode.OK;
        if (!help.toString().isEmpty()) {
          output.answer(Map.of("help", help.toString()), () -> out.print(help));
        }
      }
    } catch (RuntimeException e) {
      failure.accept(TendrilCommand.describe(e));
    }
  }

  private static List<String> helpArguments(List<String> words) {
    return Stream.concat(
            words.stream().skip(1).filter(word -> !OWN_WORDS.contains(word)), Stream.of("--help"))
        .toList();
  }

  /** Returns whether the words were one of the shell's own commands. */
  private static boolean runOwn(List<String> words, Session session, Output output) {
    if (words.get(0).matches("begin|commit|abort")
        && !words.stream().skip(1).allMatch("--json"::equals)) {
      throw new IllegalArgumentException(words.get(0) + " takes no arguments");
    }
    switch (words.get(0)) {
      case "begin" -> {
        session.setMayCreate(true);
        session.begin();
        output.answer(
            Map.of("transaction", "open"), "In a transaction; end it with commit or abort.");
      }
      case "commit" -> {
        long time = session.takeTransaction().commit();
        output.answer(
            ImmutableMap.of("transaction", "committed", "time", time),
            "Committed at " + time + ".");
      }
      case "abort" -> {
        session.takeTransaction().abort();
        output.answer(Map.of("transaction", "aborted"), "Aborted.");
      }
      default -> {
        return false;
      }
    }
    return true;
  }
}
