package dev.tendril.server.service;

import static com.google.common.base.Preconditions.checkArgument;
import static dev.tendril.server.service.Wire.required;

import dev.tendril.compaction.Backups;
import dev.tendril.compaction.Check;
import dev.tendril.compaction.Compactor;
import dev.tendril.storage.Database;
import dev.tendril.storage.DatabaseException;
import dev.tendril.thrift.CheckReport;
import dev.tendril.thrift.CompactOptions;
import dev.tendril.thrift.CompactReport;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The part of {@link NativeService} that looks after the whole database. For admins. */
abstract class UpkeepCalls extends ClusterCalls {

  UpkeepCalls(NativeSession session) {
    super(session);
  }

  @Override
  public CompactReport compact(@Nullable CompactOptions options) {

    Compactor.Result result =
        Compactor.compact(
            database(),
            options != null && options.isSetKeepHistorySeconds()
                ? Duration.ofSeconds(options.getKeepHistorySeconds())
                : null);
    CompactReport report =
        new CompactReport(
            result.diskBytesBefore(),
            result.diskBytesAfter(),
            result.prunedFacts(),
            result.notRepacked());
    result.horizon().ifPresent(report::setHorizon);
    return report;
  }

  @Override
  public CheckReport check(boolean repair) {
    Check check = repair ? Check.repair(database()) : Check.run(database());
    return new CheckReport(check.count(), check.problems(), check.mended());
  }

  @Override
  public long backup(@Nullable String folder) {
    Database database = database();
    Path path = Path.of(required(folder, "folder"));
    checkArgument(path.isAbsolute(), "give the folder's whole path on the server's machine");
    try {
      return Backups.write(database, path);
    } catch (IOException e) {
      throw new DatabaseException(DatabaseException.Reason.FAILED, "the backup failed: " + e);
    }
  }

  private Database database() {
    return session.gate.administer(session.caller());
  }
}
