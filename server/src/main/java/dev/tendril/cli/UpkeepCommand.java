package dev.tendril.cli;

import com.google.common.collect.ImmutableMap;
import dev.tendril.client.Upkeep;
import dev.tendril.text.Times;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that look after a whole database while it is in use. */
abstract class UpkeepCommand extends DatabaseCommand {
  @Command(name = "compact", description = "Merge the store's segments and repack the index.")
  static final class Compact extends UpkeepCommand {
    @Option(
        names = "--keep-history",
        paramLabel = "TIME",
        converter = Period.class,
        description =
            "Also drop, for good and in every environment, history older than this, such as 30d.")
    @Nullable Duration keepHistory;

    @Override
    void run(Session session, Output output) {
      if (keepHistory != null && session.namesAnEnvironment()) {
        throw new IllegalArgumentException(
            "history is pruned in every environment, so leave out --env");
      }
      Upkeep upkeep = session.client().upkeep();
      Upkeep.Compacted done = keepHistory == null ? upkeep.compact() : upkeep.compact(keepHistory);
      done.notRepacked()
          .forEach(
              name ->
                  notice(
                      "the index of '"
                          + name
                          + "' was not repacked; the heap had no room, or a load rebuilt it"));
      Map<String, @Nullable Object> data = new LinkedHashMap<>();
      data.put("diskBytesBefore", done.diskBytesBefore());
      data.put("diskBytesAfter", done.diskBytesAfter());
      data.put("prunedFacts", done.prunedFacts());
      data.put("horizon", done.horizon().isPresent() ? done.horizon().getAsLong() : null);
      String history =
          done.horizon().isPresent()
              ? "History begins at " + Times.instant(done.horizon().getAsLong()) + "."
              : "All history is kept.";
      output.answer(
          data,
          "The store took %,d bytes, and takes %,d. %s"
              .formatted(done.diskBytesBefore(), done.diskBytesAfter(), history));
    }
  }

  @Command(
      name = "check",
      description = "Compare the store, the index and all that derives from them.")
  static final class Check extends UpkeepCommand {
    @Option(names = "--repair", description = "Rebuild what disagrees, and check again.")
    boolean repair;

    @Override
    void run(Session session, Output output) {
      Upkeep.Checked found = session.client().upkeep().check(repair);
      boolean ok = found.count() == 0;
      output.answer(
          ImmutableMap.of(
              "ok",
              ok,
              "count",
              found.count(),
              "problems",
              found.problems(),
              "mended",
              found.mended()),
          () -> {
            found.mended().forEach(problem -> output.line("mended: " + problem));
            found.problems().forEach(output::line);
            String advice = repair ? "restore a backup" : "try --repair";
            output.line(
                ok ? "Everything agrees." : "Problems: %,d; %s.".formatted(found.count(), advice));
          });
      exitCode = ok ? ExitCode.OK : ExitCode.SOFTWARE;
    }
  }

  @Command(
      name = "backup",
      description = "Copy the whole database, as it is at one moment, and verify the copy.")
  static final class Backup extends UpkeepCommand {
    @Parameters(paramLabel = "DIR", description = "A new or empty folder, on the server's machine.")
    Path folder;

    @Override
    void run(Session session, Output output) {
      Path path = session.isRemote() ? folder : folder.toAbsolutePath();
      long bytes = session.client().upkeep().backup(path.toString());
      output.answer(
          Map.of("bytes", bytes), "Wrote and verified %,d bytes in %s.".formatted(bytes, path));
    }
  }
}
