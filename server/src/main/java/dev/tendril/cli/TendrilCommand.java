package dev.tendril.cli;

import dev.tendril.client.TendrilException;
import dev.tendril.storage.DatabaseException;
import dev.tendril.text.Printable;
import dev.tendril.text.RecordName;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The root command: the options that all share, and how failures are reported. */
@Command(
    name = "tendril",
    description = "A database server for linked records.",
    synopsisSubcommandLabel = "COMMAND",
    footer = "%nStart with 'tendril demo'. 'tendril COMMAND --help' describes a command.")
final class TendrilCommand {
  private static final List<Class<?>> OUTSIDE_A_SHELL =
      List.of(
          DemoCommand.class,
          ServeCommand.class,
          ShellCommand.class,
          WatchCommand.class,
          RestoreCommand.class,
          PingCommand.class,
          CompletionCommand.class);
  private static final List<Class<?>> EVERYWHERE =
      List.of(
          LinksCommand.Trace.class,
          LinksCommand.Follows.class,
          GetCommand.class,
          FindCommand.class,
          CalculateCommand.class,
          HistoryCommand.class,
          PathCommand.class,
          ReachCommand.class,
          SubgraphCommand.class,
          AnalysisCommand.Components.class,
          AnalysisCommand.Rank.class,
          AnalysisCommand.Degrees.class,
          AnalysisCommand.Order.class,
          AnalysisCommand.Cycle.class,
          AcyclicCommand.class,
          AncestryCommand.IsAncestor.class,
          AncestryCommand.Find.class,
          AncestryCommand.MergeBase.class,
          AncestryCommand.Missing.class,
          AncestryCommand.Height.class,
          WriteCommand.Link.class,
          WriteCommand.Unlink.class,
          WriteCommand.Add.class,
          WriteCommand.Set.class,
          WriteCommand.Remove.class,
          WriteCommand.Clear.class,
          WriteCommand.Delete.class,
          ConsolidateCommand.class,
          DefineCommand.class,
          UndefineCommand.class,
          ImportCommand.class,
          ExportCommand.class,
          UpkeepCommand.Compact.class,
          UpkeepCommand.Check.class,
          UpkeepCommand.Backup.class,
          UserCommand.class,
          ClusterCommand.class,
          StatsCommand.class);

  final @Nullable Session shellSession;
  final boolean shellPrintsJson;

  @Mixin Target target;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      scope = ScopeType.INHERIT,
      description =
          "Read settings from lines of NAME = VALUE. TENDRIL_NAME overrides those, and a flag both.")
  @Nullable Path config;

  @Option(names = "--json", scope = ScopeType.INHERIT, description = "Print one line of JSON.")
  boolean json;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(names = "--version", versionHelp = true, description = "Show the version.")
  boolean version;

  /** For one line of a shell, or (null) for a command of its own. */
  TendrilCommand(@Nullable Session shellSession, boolean shellPrintsJson) {
    this.shellSession = shellSession;
    this.shellPrintsJson = shellPrintsJson;
  }

  /** Returns the exit code. */
  static int run(PrintWriter out, PrintWriter err, String... arguments) {
    List<String> words = arguments.length == 0 ? List.of("--help") : List.of(arguments);
    int code =
        new TendrilCommand(null, false).execute(out, err, message -> report(err, message), words);
    if (out.checkError()) {
      report(err, "cannot write the output");
      return ExitCode.SOFTWARE;
    }
    return code;
  }

  /** Tells {@code failure} what went wrong, if anything does, and returns the exit code. */
  int execute(PrintWriter out, PrintWriter err, Consumer<String> failure, List<String> arguments) {
    try {
      if (arguments.stream().anyMatch(word -> word.indexOf('\uFFFD') >= 0)) {
        throw new IllegalArgumentException(
            "the command is not in UTF-8, so its text would be garbled");
      }
      if (shellSession != null && !named(OUTSIDE_A_SHELL, arguments).isEmpty()) {
        throw new IllegalArgumentException(
            "%s runs only outside the shell; there, see 'tendril %1$s --help'"
                .formatted(arguments.get(0)));
      }
      ParseResult parsed = parse(arguments, arguments, out, err);
      if (!parsed.hasSubcommand() && !parsed.unmatched().isEmpty()) {
        // Asking for help would otherwise excuse a command that does not exist.
        throw new UnmatchedArgumentException(
            parsed.commandSpec().commandLine(), parsed.unmatched());
      }
      if (shellSession == null) {
        parsed =
            new Settings(parsed, System.getenv())
                .applyTo(
                    arguments,
                    words -> new TendrilCommand(null, false).parse(arguments, words, out, err));
      } else if (namesADatabase(parsed)) {
        throw new IllegalArgumentException(
            "give --data, --server, --user and --env to the shell itself");
      }
      return new CommandLine.RunLast().execute(parsed);
    } catch (ParameterException e) {
      failure.accept(usageMessage(e));
      return ExitCode.USAGE;
    } catch (RuntimeException | OutOfMemoryError e) {
      failure.accept(describe(e));
      return ExitCode.SOFTWARE;
    }
  }

  private ParseResult parse(
      List<String> typed, List<String> words, PrintWriter out, PrintWriter err) {
    return commandLine(typed).setOut(out).setErr(err).parseArgs(words.toArray(String[]::new));
  }

  /** Describes only the command that the arguments start with, since each takes time to inspect. */
  CommandLine commandLine(List<String> arguments) {
    List<Class<?>> all =
        shellSession == null
            ? Stream.concat(OUTSIDE_A_SHELL.stream(), EVERYWHERE.stream()).toList()
            : EVERYWHERE;
    List<Class<?>> named = named(all, arguments);
    CommandLine line = new CommandLine(this);
    (named.isEmpty() ? all : named).forEach(line::addSubcommand);
    line.getCommandSpec().version("Tendril " + Main.class.getPackage().getImplementationVersion());
    if (shellSession != null) {
      line.getCommandSpec().usageMessage().footer(ShellCommand.OWN_HELP);
    }
    return line.registerConverter(RecordName.class, TendrilCommand::recordName)
        // @7 is a link, not a file of arguments.
        .setExpandAtFiles(false)
        .setOverwrittenOptionsAllowed(true)
        .setCaseInsensitiveEnumValuesAllowed(true);
  }

  private static RecordName recordName(String text) {
    try {
      return RecordName.parse(text);
    } catch (IllegalArgumentException e) {
      throw new CommandLine.TypeConversionException(e.getMessage());
    }
  }

  private static List<Class<?>> named(List<Class<?>> commands, List<String> arguments) {
    return commands.stream()
        .filter(each -> arguments.indexOf(each.getAnnotation(Command.class).name()) == 0)
        .toList();
  }

  static void report(PrintWriter err, String message) {
    err.println("tendril: " + Printable.of(message));
  }

  /** For {@code user grant} and {@code user revoke}, {@code --env} names what is granted. */
  private static boolean namesADatabase(ParseResult parsed) {
    boolean grants =
        parsed.hasSubcommand() && parsed.subcommand().commandSpec().name().equals("user");
    for (ParseResult level = parsed; level != null; level = level.subcommand()) {
      if (Stream.of("--data", "--server", "--user", "--tls", "--tls-ca", "--local", "--config")
              .anyMatch(level::hasMatchedOption)
          || (!grants && level.hasMatchedOption("--env"))) {
        return true;
      }
    }
    return false;
  }

  static String describe(Throwable failure) {
    if ((failure instanceof UncheckedIOException
            || failure instanceof CommandLine.ExecutionException)
        && failure.getCause() != null) {
      return describe(failure.getCause());
    } else if (failure instanceof NoSuchFileException missing) {
      return "there is no file " + missing.getFile();
    } else if (failure instanceof AccessDeniedException denied) {
      return "no permission to use " + denied.getFile();
    } else if (failure instanceof OutOfMemoryError) {
      return "out of memory; give Java more with TENDRIL_JAVA_OPTS=-Xmx8g or so";
    }
    boolean explained =
        failure instanceof TendrilException
            || failure instanceof DatabaseException
            || failure instanceof IllegalArgumentException
            || failure instanceof IOException;
    return explained ? String.valueOf(failure.getMessage()) : "unexpected failure: " + failure;
  }

  static String usageMessage(ParameterException failure) {
    String command = failure.getCommandLine().getCommandSpec().qualifiedName();
    List<String> near =
        failure instanceof UnmatchedArgumentException unmatched
            ? unmatched.getSuggestions()
            : List.of();
    return failure.getMessage()
        + (near.isEmpty() ? "" : "; did you mean '" + near.get(0) + "'?")
        + " (see '"
        + command
        + " --help')";
  }
}
