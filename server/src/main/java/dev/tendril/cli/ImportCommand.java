package dev.tendril.cli;

import dev.tendril.importer.EdgeList;
import dev.tendril.storage.Keys;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "import", description = "Load edge lists: 'from to' on each line, # for comments.")
final class ImportCommand extends DatabaseCommand {
  @Parameters(arity = "1..*", paramLabel = "FILE")
  List<Path> files;

  @Option(names = "--key", paramLabel = "KEY", description = "The links' key (default: link).")
  String key = "link";

  private final EdgeList edges = new EdgeList();

  @Override
  boolean writes() {
    return true;
  }

  @Override
  void prepare() throws IOException {
    Keys.check(key);
    for (Path file : files) {
      edges.read(file);
    }
  }

  @Override
  void run(Session session, Output output) {
    Map<String, Long> counts = edges.writeTo(session.records(), key);
    output.answer(
        counts,
        "Imported %,d records and %,d links (%,d repeated)."
            .formatted(counts.get("records"), counts.get("links"), counts.get("duplicates")));
  }
}
