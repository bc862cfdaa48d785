package dev.tendril.cli;

import dev.tendril.client.FindQuery;
import dev.tendril.client.Found;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "find",
    description = "List the records that meet a condition.",
    footer = "%nFor example: tendril find 'age >= 30 and employer.name = Acme' --order age:desc")
final class FindCommand extends DatabaseCommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "CONDITION",
      description =
          "Clauses of KEY OPERATOR VALUE, joined by and, or and parentheses. The operators are = != > >= < <=, ~ (has the words), regex, and -> (links to). docs/queries.md has more.")
  List<String> words;

  @Option(
      names = "--order",
      paramLabel = "KEY[:desc]",
      split = ",",
      description = "Sort by these keys, then by id.")
  List<String> order = new ArrayList<>();

  @Option(
      names = "--skip",
      paramLabel = "N",
      converter = Count.class,
      description = "Leave out the first N.")
  int skip;

  @Option(
      names = "--limit",
      paramLabel = "N",
      converter = Count.class,
      description = "At most N records.")
  int limit = Integer.MAX_VALUE;

  @Option(names = "--explain", description = "Also show the planner's choices and the work done.")
  boolean explain;

  @Mixin AtOption at;
  @Mixin ShowOption show;

  private boolean foundNone;

  /** The parser takes a while to load, so the condition is looked at only if it found nothing. */
  @Override
  Stream<String> keysRead() {
    return foundNone
        ? Stream.concat(UnknownKeys.inCondition(String.join(" ", words)), super.keysRead())
        : super.keysRead();
  }

  @Override
  void run(Session session, Output output) {
    FindQuery query = at.matches().skip(skip).limit(limit);
    for (String key : order) {
      query =
          query.orderBy(key.replaceFirst("(?i)[: ](asc|desc)$", ""), key.matches("(?i).*[: ]desc"));
    }
    Found found = session.records().find(String.join(" ", words), query);
    foundNone = found.records().isEmpty();
    List<Object> labels = show.labels(found.records(), session, at);
    Map<String, Object> explained = new LinkedHashMap<>(Map.of("records", labels));
    explained.put("plan", found.plan());
    explained.put("valuesRead", found.valuesRead());
    explained.put("linksFollowed", found.linksFollowed());
    output.answer(
        explain ? explained : labels,
        () -> {
          output.column("RECORD", labels, "No records.");
          if (explain) {
            output.line("");
            found.plan().forEach(output::line);
            output.line(
                "Read %,d values and followed %,d links."
                    .formatted(found.valuesRead(), found.linksFollowed()));
          }
        });
  }
}
