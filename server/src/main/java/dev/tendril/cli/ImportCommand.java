package dev.tendril.cli;

import dev.tendril.importer.Import;
import dev.tendril.importer.ImportOptions;
import dev.tendril.importer.Progress;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "import",
    description = "Load edge lists, CSV, TSV, GraphML, JSON or JSON Lines, gzipped or not.",
    footer = "%nEvery file is checked before anything is written. See docs/import-export.md.")
final class ImportCommand extends DatabaseCommand {
  private static final int STEPS_SHOWN = 100;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "In any order; - is standard input.")
  List<String> files;

  @Mixin ImportOptions options;

  @Override
  boolean writes() {
    return true;
  }

  @Override
  void run(Session session, Output output) throws IOException {
    if (session.isShell() && files.contains(Import.STANDARD_INPUT)) {
      throw new IllegalArgumentException("the shell reads standard input itself; name a file");
    }
    session.refuseTransaction("import");
    try (Import work =
        new Import(
            options, this::notice, Prompt.hasTerminal() ? ImportCommand::bar : Progress.NONE)) {
      work.check(files);
      Map<String, Long> counts = work.write(session.client());
      output.answer(
          counts,
          "Imported %,d records and %,d links (%,d repeated, %,d rows skipped)."
              .formatted(
                  counts.get("records"),
                  counts.get("links"),
                  counts.get("duplicates"),
                  counts.get("skipped")));
    }
  }

  private static Progress bar(String stage, long total) {
    ProgressBar bar =
        new ProgressBarBuilder()
            .setTaskName(stage)
            .setInitialMax(STEPS_SHOWN)
            .setStyle(ProgressBarStyle.ASCII)
            .setUpdateIntervalMillis(200)
            .clearDisplayOnFinish()
            .build();
    return new Progress() {
      private long done;
      private long shown;

      @Override
      public void accept(long amount) {
        done += amount;
        if (done * STEPS_SHOWN > (shown + 1) * total) {
          shown = Math.min(STEPS_SHOWN, done * STEPS_SHOWN / Math.max(1, total));
          bar.stepTo(shown);
        }
      }

      @Override
      public void close() {
        bar.close();
      }
    };
  }
}
