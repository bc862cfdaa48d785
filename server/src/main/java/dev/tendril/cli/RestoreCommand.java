package dev.tendril.cli;

import static com.google.common.base.Preconditions.checkArgument;

import dev.tendril.compaction.Backups;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "restore",
    description = "Make --data the database that a backup holds. No server may be using it.")
final class RestoreCommand extends DatabaseCommand {
  @Parameters(paramLabel = "DIR", description = "The backup.")
  Path backup;

  @Option(
      names = "--force",
      description = "Replace a database that is there, moving it into a subfolder.")
  boolean force;

  @Override
  void run(Session session, Output output) throws IOException {
    Target target = root().target;
    checkArgument(target.server == null, "restore takes --data, not --server");
    checkArgument(target.environment == null, "a backup is restored whole, so leave out --env");
    Optional<Path> old = Backups.restore(backup, target.data, force);
    old.ifPresent(folder -> notice("the database that was there is now in " + folder));
    output.answer(Map.of("restored", true), "Restored " + backup + " into " + target.data + ".");
  }
}
