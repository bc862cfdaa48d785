package dev.tendril.cli;

import dev.tendril.server.access.Secrets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jline.reader.Candidate;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * The shell's lines from a person: edited, remembered, and completed with commands, flags and keys.
 */
final class TerminalInput implements ShellCommand.Input {
  private final Session session;
  private final Terminal terminal = TerminalBuilder.builder().system(true).build();
  private final LineReader reader;

  TerminalInput(Session session) throws IOException {
    this.session = session;
    LineReaderBuilder builder =
        LineReaderBuilder.builder()
            .terminal(terminal)
            .completer(
                (unused, line, candidates) ->
                    words(line).forEach(word -> candidates.add(new Candidate(word))))
            // != is an operator here, and a backslash belongs to the command.
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true);
    Path home = Path.of(System.getenv().getOrDefault("HOME", System.getProperty("user.home")));
    Path history = home.resolve(".tendril_history");
    if (Files.isWritable(home)) {
      if (!Files.exists(history)) {
        Secrets.writePrivate(history, "");
      }
      builder.variable(LineReader.HISTORY_FILE, history);
    }
    reader = builder.build();
    terminal
        .writer()
        .println(
            "Type commands without 'tendril'; also "
                + String.join(", ", ShellCommand.OWN_WORDS)
                + ".");
  }

  @Override
  public @Nullable String next() {
    try {
      return reader.readLine(session.inTransaction() ? "tendril*> " : "tendril> ");
    } catch (UserInterruptException e) {
      return "";
    } catch (EndOfFileException e) {
      return null;
    }
  }

  @Override
  public void close() throws IOException {
    try (terminal) {
      reader.getHistory().save();
    }
  }

  private List<String> words(ParsedLine line) {
    CommandLine command = new TendrilCommand(session, false).commandLine(List.of());
    if (line.wordIndex() == 0) {
      return Stream.concat(
              ShellCommand.OWN_WORDS.stream(), command.getSubcommands().keySet().stream())
          .toList();
    }
    for (String word : line.words().subList(0, line.wordIndex())) {
      command = command.getSubcommands().getOrDefault(word, command);
    }
    if (line.word().startsWith("-")) {
      return List.copyOf(command.getCommandSpec().optionsMap().keySet());
    }
    return command.getSubcommands().isEmpty()
        ? keys(line.word())
        : List.copyOf(command.getSubcommands().keySet());
  }

  /** After a dot, each key continues the path. */
  private List<String> keys(String typed) {
    String path = typed.substring(0, typed.lastIndexOf('.') + 1);
    try {
      session.setMayCreate(false);
      return session.client().knownKeys().stream().map(path::concat).toList();
    } catch (RuntimeException e) {
      // The command itself will say why the database cannot be read.
      return List.of();
    }
  }
}
