package dev.tendril.cli;

import dev.tendril.client.TendrilException;
import dev.tendril.storage.DatabaseException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The root command: the options that all share, and how failures are reported. */
@Command(
    name = "tendril",
    description = "A database server for linked records.",
    synopsisSubcommandLabel = "COMMAND",
    footer = "%nStart with 'tendril demo'. 'tendril COMMAND --help' describes a command.",
    subcommands = {
      DemoCommand.class,
      ServeCommand.class,
      LinksCommand.Trace.class,
      LinksCommand.Follows.class,
      GetCommand.class,
      FindCommand.class,
      CalculateCommand.class,
      HistoryCommand.class,
      WriteCommand.Link.class,
      WriteCommand.Unlink.class,
      WriteCommand.Add.class,
      WriteCommand.Set.class,
      WriteCommand.Remove.class,
      WriteCommand.Clear.class,
      WriteCommand.Delete.class,
      ConsolidateCommand.class,
      ImportCommand.class,
      UserCommand.class,
      StatsCommand.class
    })
final class TendrilCommand {
  @Mixin Target target;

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

  /** Returns the exit code. */
  static int run(PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine line =
        new CommandLine(new TendrilCommand())
            .registerConverter(RecordName.class, RecordName::parse)
            .setOut(out)
            .setErr(err)
            // @7 is a link, not a file of arguments.
            .setExpandAtFiles(false)
            .setOverwrittenOptionsAllowed(true)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler((e, given) -> fail(err, usageMessage(e), ExitCode.USAGE))
            .setExecutionExceptionHandler((e, command, parsed) -> fail(err, e));
    line.getCommandSpec().version("Tendril " + Main.class.getPackage().getImplementationVersion());
    try {
      int code = line.execute(arguments.length == 0 ? new String[] {"--help"} : arguments);
      return out.checkError() ? fail(err, "cannot write the output", ExitCode.SOFTWARE) : code;
    } catch (OutOfMemoryError e) {
      return fail(err, e);
    } finally {
      out.flush();
    }
  }

  static String describe(Throwable failure) {
    if (failure instanceof UncheckedIOException && failure.getCause() != null) {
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

  private static int fail(PrintWriter err, Throwable failure) {
    return fail(err, describe(failure), ExitCode.SOFTWARE);
  }

  private static int fail(PrintWriter err, String message, int code) {
    err.println("tendril: " + Output.printable(message));
    return code;
  }
}
