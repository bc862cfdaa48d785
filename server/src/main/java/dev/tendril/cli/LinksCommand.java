package dev.tendril.cli;

import dev.tendril.client.LinkQuery;
import dev.tendril.text.RecordName;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code trace} and {@code follows}. */
abstract class LinksCommand extends DatabaseCommand {
  @Parameters(paramLabel = "REC", description = RecordName.HELP)
  RecordName record;

  @Option(names = "--key", paramLabel = "KEY", description = "Only links under this key.")
  @Nullable String key;

  @Option(
      names = "--limit",
      paramLabel = "N",
      converter = Count.class,
      description = "Only the first N links, by key and then id.")
  @Nullable Integer limit;

  @Mixin AtOption at;
  @Mixin ShowOption show;

  abstract Map<String, List<Long>> read(Session session, long id, LinkQuery query);

  @Override
  void run(Session session, Output output) {
    LinkQuery query = key == null ? at.links() : at.links().key(key);
    Map<String, List<Object>> labelled = new LinkedHashMap<>();
    read(session, session.resolve(record, at), limit == null ? query : query.limit(limit))
        .forEach((name, ids) -> labelled.put(name, show.labels(ids, session, at)));
    output.answerByKey(labelled, this instanceof Trace ? "FROM" : "TO", "No links.");
  }

  @Command(name = "trace", description = "List who links to a record.")
  static final class Trace extends LinksCommand {
    @Override
    Map<String, List<Long>> read(Session session, long id, LinkQuery query) {
      return session.records().trace(id, query);
    }
  }

  @Command(name = "follows", description = "List where a record links.")
  static final class Follows extends LinksCommand {
    @Override
    Map<String, List<Long>> read(Session session, long id, LinkQuery query) {
      return session.records().follows(id, query);
    }
  }
}
