package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.client.TendrilClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShellAndImportIT {
  @TempDir Path folder;

  @Test
  void pipedShellPrintsOneLineForEachCommandAndCarriesOn() {
    String script =
        """
        set 1 name 'Ann Lee'
        # a comment, and a blank line

        begin
        link 2 boss 'name=Ann Lee'
        trace 1
        abort
        trace 1
        nonsense
        get "open
        commit
        trace 1 --env other
        help trace
        begin
        link 3 boss 1
        commit
        trace 1
        """;
    Cli.Result result = new Cli(folder).runWithInput(script, "shell", "--json");
    List<String> lines =
        result
            .out()
            .lines()
            .map(line -> line.replaceAll("\\d{16}", "T").replaceAll("(error|help)\":.*", "$1"))
            .toList();
    assertThat(lines)
        .containsExactly(
            "{\"changed\":true,\"time\":T}",
            "{\"transaction\":\"open\"}",
            "{\"changed\":true,\"time\":null}",
            "{\"boss\":[2]}",
            "{\"transaction\":\"aborted\"}",
            "{}",
            "{\"error",
            "{\"error",
            "{\"error",
            "{\"error",
            "{\"help",
            "{\"transaction\":\"open\"}",
            "{\"changed\":true,\"time\":null}",
            "{\"transaction\":\"committed\",\"time\":T}",
            "{\"boss\":[3]}");
    assertThat(result.code()).isOne();
    assertThat(new Cli(folder).runWithInput("trace 1\n", "shell"))
        .isEqualTo(new Cli.Result(0, "KEY   FROM\nboss  3\n", ""));
    Cli.Result help =
        new Cli(folder).runWithInput("help begin\ntendril trace 1\nhelp trce\n", "shell");
    assertThat(help.out())
        .containsSubsequence("commit, abort", "boss  3")
        .containsOnlyOnce("Usage");
    assertThat(help.err()).contains("did you mean 'trace'");
  }

  @Test
  void exportPipesIntoImport() {
    Cli cli = new Cli(folder);
    assertThat(cli.runWithInput("a b 2.5\n", "import", "-").out())
        .contains("2 records and 1 links");
    String exported = cli.run("export", "-").out();
    assertThat(cli.runWithInput(exported, "import", "-", "--env", "copy").code()).isZero();
    assertThat(cli.run("export", "-", "--env", "copy").out())
        .isEqualTo(exported)
        .contains("\"weight\":2.5");
  }

  @Test
  void importIntoARunningServerKilledMidwayEndsTheSameWhenRunAgain() throws Exception {
    Cli cli = new Cli(folder);
    Random random = new Random(5);
    cli.file(
        "links.txt",
        IntStream.range(0, 200_000)
            .mapToObj(i -> "n" + i / 20 + " n" + random.nextInt(10_000) + "\n")
            .collect(Collectors.joining()));
    try (ServerProcess server = new ServerProcess(cli)) {
      Process interrupted = cli.command("import", "links.txt").start();
      Path loading = cli.data().resolve("loading");
      while (!Files.exists(loading) && interrupted.isAlive()) {
        Thread.sleep(1);
      }
      server.kill();
      assertThat(interrupted.waitFor()).as("the import was cut off").isOne();
      server.start();

      String counts = cli.line("import", "links.txt");
      assertThat(cli.line("import", "links.txt", "--env", "undisturbed")).isEqualTo(counts);
      assertThat(cli.run("export", "-").out())
          .isEqualTo(cli.run("export", "-", "--env", "undisturbed").out());
      try (TendrilClient client = server.connect()) {
        assertThat(client.stats()).containsEntry("links", Cli.parse(counts).get("links").asLong());
      }
      assertThat(loading).isEmptyDirectory();
    }
  }
}
