package dev.tendril.cli;

import com.google.common.base.Ascii;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/**
 * Fills in the settings that no flag gave: {@code --http-port} from {@code TENDRIL_HTTP_PORT}, or
 * else from {@code http-port} in the config file. They become flags, and so are checked as flags.
 */
final class Settings {
  private static final String PREFIX = "TENDRIL_";
  private static final String CONFIG = "config";
  private static final Set<String> NOT_SETTINGS = Set.of("help", "version", "json");
  private static final Set<String> OF_A_CLIENT = Set.of("server", "user", "tls", "tls-ca");
  private static final Set<String> VARIABLES_ONLY = Set.of("password", "new-password", "java-opts");

  /** What Kubernetes sets for a service that is named tendril. */
  private static final Pattern INJECTED = Pattern.compile("TENDRIL_PORT(=tcp://|_\\d+_TCP).*");

  /** A value, and where it was written. */
  record Given(String name, String value, String source) {}

  private final ParseResult flags;
  private final Map<String, Given> given = new LinkedHashMap<>();

  Settings(ParseResult flags, Map<String, String> variables) {
    this.flags = flags;
    Map<String, String> ours =
        Maps.filterEntries(
            variables,
            each ->
                each.getKey().startsWith(PREFIX)
                    && !INJECTED.matcher(each.getKey() + "=" + each.getValue()).matches());
    Path file = ((TendrilCommand) flags.commandSpec().userObject()).config;
    if (file == null && !ours.getOrDefault(variableOf(CONFIG), "").isEmpty()) {
      file = Path.of(ours.get(variableOf(CONFIG)));
    }
    if (file == null && ours.isEmpty()) {
      return;
    }
    Map<String, OptionSpec> known = known(flags.commandSpec());
    if (file != null) {
      try {
        ConfigFile.read(file, known).forEach(each -> given.put(each.name(), each));
      } catch (IllegalArgumentException e) {
        throw refusal(String.valueOf(e.getMessage()));
      }
    }
    ours.forEach((variable, value) -> takeVariable(variable, value, known.keySet()));
  }

  /** Parses again, with the settings that apply to the command, if there are any. */
  ParseResult applyTo(List<String> arguments, Function<List<String>, ParseResult> parse) {
    List<String> words = new ArrayList<>(arguments);
    for (Given each : given.values()) {
      String flag = "--" + each.name() + "=" + each.value();
      if (!applies(each.name())) {
        continue;
      }
      words.add(flags.commandSpec().findOption(each.name()) == null ? words.size() : 0, flag);
    }
    try {
      return words.equals(arguments) ? flags : parse.apply(words);
    } catch (ParameterException e) {
      Given cause = e.getArgSpec() instanceof OptionSpec option ? given.get(nameOf(option)) : null;
      throw cause == null ? e : refusal(cause.source() + ": " + e.getMessage());
    }
  }

  private boolean applies(String name) {
    Object command = flags.hasSubcommand() ? flags.subcommand().commandSpec().userObject() : null;
    if (command == null || command instanceof DemoCommand || isFlag(name)) {
      return false;
    } else if (name.equals("env")
        && (command instanceof RestoreCommand || command instanceof UpkeepCommand)) {
      return false;
    } else if (OF_A_CLIENT.contains(name)) {
      boolean isRemote = rankOf("server") > 0 && rankOf("server") >= rankOf("data");
      return isRemote && !(command instanceof ServeCommand || command instanceof RestoreCommand);
    }
    return command instanceof ServeCommand || flags.commandSpec().findOption(name) != null;
  }

  /** A flag outranks a variable, and that a line of the file. Zero if it is not set. */
  private int rankOf(String name) {
    Given setting = given.get(name);
    if (isFlag(name)) {
      return 3;
    }
    return setting == null ? 0 : setting.source().equals(variableOf(name)) ? 2 : 1;
  }

  private boolean isFlag(String name) {
    return flags.asCommandLineList().stream()
        .anyMatch(level -> level.getParseResult().hasMatchedOption("--" + name));
  }

  private void takeVariable(String variable, String value, Set<String> known) {
    String name = Ascii.toLowerCase(variable.substring(PREFIX.length())).replace('_', '-');
    Set<String> all = Sets.union(known, Sets.union(VARIABLES_ONLY, Set.of(CONFIG)));
    if (!all.contains(name) || !variable.equals(variableOf(name))) {
      Spelling.nearest(name, all)
          .ifPresent(
              meant -> {
                throw refusal(
                    variable + " is not a setting; did you mean " + variableOf(meant) + "?");
              });
    } else if (known.contains(name) && !value.isEmpty()) {
      given.put(name, new Given(name, value, variable));
    }
  }

  private ParameterException refusal(String message) {
    List<CommandLine> levels = flags.asCommandLineList();
    return new ParameterException(levels.get(levels.size() - 1), message);
  }

  private static Map<String, OptionSpec> known(CommandSpec root) {
    return Stream.of(root, CommandSpec.forAnnotatedObject(new ServeCommand()))
        .flatMap(command -> command.options().stream())
        .filter(option -> !NOT_SETTINGS.contains(nameOf(option)) && !nameOf(option).equals(CONFIG))
        .collect(Collectors.toMap(Settings::nameOf, option -> option));
  }

  private static String nameOf(OptionSpec option) {
    return option.longestName().substring(2);
  }

  private static String variableOf(String name) {
    return PREFIX + Ascii.toUpperCase(name).replace('-', '_');
  }
}
