package dev.tendril.cli;

import dev.tendril.client.ReadQuery;
import dev.tendril.exporter.ExportFormat;
import dev.tendril.storage.Keys;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Write the records to JSON Lines, CSV, GraphML or DOT.")
final class ExportCommand extends DatabaseCommand {
  @Parameters(paramLabel = "FILE", description = "Gzipped if it ends in .gz; - is standard output.")
  String file;

  @Option(
      names = "--format",
      paramLabel = "F",
      description = "jsonl, csv, graphml or dot (default: by name).")
  @Nullable ExportFormat format;

  @Option(names = "--key", paramLabel = "KEY", description = "Only this key. May be repeated.")
  List<String> keys = new ArrayList<>();

  @Mixin AtOption at;

  @Override
  void run(Session session, Output output) throws IOException {
    session.refuseTransaction("export");
    ExportFile target = ExportFile.of(file, format);
    ReadQuery query =
        keys.isEmpty()
            ? at.values()
            : at.values().keys(keys.stream().map(Keys::check).toArray(String[]::new));
    target.write(session.client().export(query), output, this::notice);
  }
}
