package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.client.Batch;
import dev.tendril.client.FindQuery;
import dev.tendril.client.TendrilClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandLineIT {
  private Cli cli;

  @BeforeEach
  void enterFolder(@TempDir Path folder) {
    cli = new Cli(folder);
  }

  @Test
  void wikiVoteIsTracedThroughAServerAlsoAfterAKill() throws IOException {
    assertThat(cli.line("import", Cli.testData("snap/Wiki-Vote.txt")))
        .isEqualTo("{\"records\":7115,\"links\":103689,\"duplicates\":0,\"skipped\":0}");
    try (ServerProcess server = new ServerProcess(cli)) {
      for (int run = 0; run < 2; run++) {
        assertThat(cli.json("trace", 4037).get("link")).hasSize(457);
        assertThat(cli.json("follows", 2565).get("link")).hasSize(893);
        assertThat(cli.line("stats")).startsWith("{\"records\":7115,\"links\":103689,");
        server.kill();
        server.start();
      }
    }
  }

  @Test
  void writesAndReadsWorkWithNoServer() {
    long time = cli.json("link", 1, "route", 4, "dist=12").get("time").asLong();
    assertThat(cli.line("add", 1, "route", "@-2")).matches("\\{\"changed\":true,\"time\":\\d{16}}");
    assertThat(cli.line("add", 1, "route", "@-2")).startsWith("{\"changed\":false,");
    cli.line("set", 4, "code", "\"12\"");
    assertThat(cli.line("get", 1)).isEqualTo("{\"route\":[\"@4\",\"@-2\"]}");
    assertThat(cli.line("follows", 1, "--show", "code")).isEqualTo("{\"route\":[-2,\"12\"]}");
    assertThat(cli.line("follows", 1, "--limit", 1)).isEqualTo("{\"route\":[-2]}");
    cli.line("delete", 4);
    assertThat(cli.line("trace", 4)).isEqualTo("{}");
    assertThat(cli.line("trace", 4, "--at", time)).isEqualTo("{\"route\":[1]}");
    assertThat(cli.line("follows", 1, "--at", "2 hours ago")).isEqualTo("{}");
  }

  @Test
  void queriesAndSelectorsWorkThroughAServer() throws IOException {
    try (ServerProcess server = new ServerProcess(cli);
        TendrilClient client = server.connect()) {
      client.write(
          new Batch()
              .set(1, "id", "123")
              .set(2, "id", "AUS")
              .set(3, "id", "aus")
              .set(4, "id", 7)
              .set(5, "id", "7")
              .set(1, "age", 30)
              .set(2, "age", 40));
      cli.line("link", "id=123", "boss", "id=AUS", "since=2020");
      assertThat(cli.line("get", "id=123", "boss.age", "boss.none"))
          .isEqualTo("{\"boss.age\":[40]}");
      assertThat(cli.line("find", "age>0", "--order", "age:desc", "--show", "id"))
          .isEqualTo("[\"AUS\",\"123\"]");
      assertThat(cli.run("find", "boss.age = 40", "--explain").out())
          .contains("RECORD\n1\n", "boss.age = 40: walk ", "values and followed");
      assertThat(cli.line("calculate", "avg", "age")).isEqualTo("35.0");
      assertThat(cli.line("consolidate", "id=aus", 2)).isEqualTo("{\"record\":3}");
      assertThat(cli.json("history", 1, "boss").findValuesAsText("value"))
          .containsExactly("@2", "@2", "@3");
      assertThat(cli.error(1, "trace", "id=7")).contains("2 records have id=7");
      assertThat(cli.error(1, "trace", "id=Aus")).contains("no record has");
      assertThat(cli.error(1, "find", "age >")).contains("position 6");
      assertThat(client.find("id = $id", FindQuery.ALL.with("id", "7")).records())
          .containsExactly(5L);
    }
  }

  @Test
  void storedTextCannotSteerTheTerminal() {
    cli.line("set", 1, "note", "a\u001b[2Jb\nc");
    assertThat(cli.run("get", 1).out()).isEqualTo("KEY   VALUE\nnote  a\\u001b[2Jb\\nc\n");
  }

  @Test
  void readingNeverCreatesADatabaseOrAnEnvironment() {
    assertThat(cli.error(1, "trace", 1)).contains("no database in tendril-data");
    assertThat(cli.data()).doesNotExist();
    cli.line("link", 1, "a", 2);
    assertThat(cli.error(1, "trace", 1, "--env", "typo")).contains("no environment 'typo'");
  }

  @Test
  void badUsageExitsWithTwo() {
    assertThat(cli.error(2, "trce", 1)).contains("did you mean");
    assertThat(cli.error(2, "trace", "one")).contains("'one' is not a record");
    assertThat(cli.error(2, "trace", 1, "--at", "soon")).contains("'soon' is not a time");
  }

  @Test
  void malformedLineIsNamedAndNothingIsImported() {
    cli.file("good.txt", "1 2\n");
    cli.file("bad.txt", "# votes\n3 4\n5\n");
    assertThat(cli.error(1, "import", "good.txt", "bad.txt")).contains("bad.txt:3");
    assertThat(cli.data()).doesNotExist();
  }

  @Test
  void firstStartMakesAPrivatePasswordThatRemoteCommandsNeed() throws IOException {
    cli.variables.put("TENDRIL_PASSWORD", "");
    try (ServerProcess server = new ServerProcess(cli)) {
      Path file = cli.data().resolve("admin.password");
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
          .isEqualTo("rw-------");
      String address = ServerProcess.HOST + ":" + server.port();
      assertThat(cli.error(1, "stats", "--server", address)).contains("password is wrong");
      String password = Files.readString(file).strip();
      cli.variables.put("TENDRIL_PASSWORD", password);
      cli.line("link", 1, "a", 2, "--server", address);
      assertThat(cli.line("trace", 2)).isEqualTo("{\"a\":[1]}");
      assertThat(server.log()).doesNotContain(password);
      assertThat(cli.error(1, "serve", "--port", 0)).contains("already open in another process");
    }
  }

  @Test
  void demoShowsItsTourAndLeavesNothing() {
    Cli.Result demo = cli.run("demo");
    assertThat(demo.code()).as(demo.err()).isZero();
    assertThat(demo.out())
        .containsSubsequence(
            "spoke", "41640", "42040", "inside it, trace gives   {}", "--at", "crank", "restarted");
    assertThat(demo.out().substring(demo.out().indexOf("restarted")))
        .contains("frame", "hub")
        .doesNotContain("crank");
    assertThat(cli.data()).doesNotExist();
  }
}
