package dev.tendril.cli;

import dev.tendril.client.GraphQuery;
import dev.tendril.text.RecordName;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "path", description = "Find the path with the fewest hops or the least weight.")
final class PathCommand extends GraphCommand {
  private static final int USUAL_LIMIT = 1000;

  @Parameters(index = "0", paramLabel = "FROM", description = RecordName.HELP)
  RecordName from;

  @Parameters(index = "1", paramLabel = "TO", description = "The other end.")
  RecordName to;

  @Option(names = "--all", description = "Give every path that is as good.")
  boolean all;

  @Option(
      names = "--limit",
      paramLabel = "N",
      converter = Count.class,
      description = "Give up to N such paths (default with --all: 1000).")
  @Nullable Integer limit;

  @Mixin Walk walk;

  @Override
  void answer(Session session, Output output) {
    int most = limit != null ? limit : all ? USUAL_LIMIT : 1;
    GraphQuery.Paths found =
        walk.applyTo(graph(session))
            .paths(session.resolve(from, at), session.resolve(to, at), most);
    if (limit == null && found.paths().size() == USUAL_LIMIT) {
      notice("there may be more paths than these; raise --limit");
    }
    List<List<Object>> paths = labelEach(found.paths(), session);
    Map<String, @Nullable Object> data = new LinkedHashMap<>();
    data.put("cost", found.cost().isPresent() ? number(found.cost().getAsDouble()) : null);
    data.put("paths", paths);
    output.answer(
        data,
        () ->
            output.table(
                List.of("COST", "PATH"),
                paths.stream()
                    .map(path -> List.of("" + data.get("cost"), joined(path, " -> ")))
                    .toList(),
                "No path."));
  }
}
