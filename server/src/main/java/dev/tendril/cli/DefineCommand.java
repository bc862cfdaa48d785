package dev.tendril.cli;

import dev.tendril.storage.Keys;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

@Command(
    name = "define",
    description = "Define a derived key by a formula, or list those that there are.",
    footer = "%nFor example: tendril define dependents 'count(in(depends))'")
final class DefineCommand extends DatabaseCommand {
  @Parameters(index = "0", arity = "0..1", paramLabel = "NAME", description = "The key.")
  @Nullable String name;

  @Parameters(
      index = "1..*",
      paramLabel = "FORMULA",
      description =
          "Numbers, keys, + - * /, coalesce, and count, sum, avg, min or max over out(KEY) or in(KEY).")
  List<String> words = new ArrayList<>();

  @Override
  boolean writes() {
    return name != null;
  }

  @Override
  Stream<String> keysRead() {
    return UnknownKeys.inFormula(String.join(" ", words));
  }

  @Override
  void run(Session session, Output output) {
    if (name == null) {
      Map<String, String> all = session.client().definitions();
      List<List<String>> rows =
          all.entrySet().stream().map(each -> List.of(each.getKey(), each.getValue())).toList();
      output.answer(all, () -> output.table(List.of("KEY", "FORMULA"), rows, "No key is derived."));
      return;
    }
    if (words.isEmpty()) {
      throw new ParameterException(spec.commandLine(), "give a formula after the name");
    }
    session.refuseTransaction("define");
    Keys.check(name);
    boolean changed = session.client().define(name, String.join(" ", words));
    output.answer(Map.of("changed", changed), changed ? "Defined '" + name + "'." : "No change.");
  }
}
