package dev.tendril.cli;

import dev.tendril.text.Literals;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "calculate", description = "Sum, average or count a key's numbers.")
final class CalculateCommand extends DatabaseCommand {
  @Parameters(index = "0", paramLabel = "sum|avg|count|min|max", description = "The calculation.")
  String calculation;

  @Parameters(index = "1", paramLabel = "KEY", description = "A key, or a path such as part.cost.")
  String key;

  @Parameters(index = "2..*", paramLabel = "CONDITION", description = "Only over these records.")
  List<String> words = new ArrayList<>();

  @Mixin AtOption at;

  @Override
  void run(Session session, Output output) {
    String condition = words.isEmpty() ? null : String.join(" ", words);
    Optional<Object> result =
        session.records().calculate(calculation, key, condition, at.matches());
    output.answer(result.orElse(null), result.map(Literals::format).orElse("No values."));
  }
}
