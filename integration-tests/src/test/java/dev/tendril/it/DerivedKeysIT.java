package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.cinchapi.concourse.lang.sort.Order;
import com.cinchapi.concourse.thrift.Operator;
import dev.tendril.client.Batch;
import dev.tendril.client.TendrilClient;
import dev.tendril.client.TendrilException;
import dev.tendril.client.Watch;
import java.io.BufferedReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DerivedKeysIT extends DriverFixture {
  private static final String TOTAL = "coalesce(cost, 0) + sum(out(part), total * link.qty)";
  private static final String SCRIPT =
      """
      define total 'TOTAL' => {"changed":true}
      define users count(in(part)) => {"changed":true}
      define => {"total":"TOTAL","users":"count(in(part))"}
      get 1 total users => {"total":[64],"users":[0]}
      get 1 => {"part":["@2"]}
      get 1 part.total => {"part.total":[32]}
      find 'users = 0' => [1]
      find '$id$ = 99 and users = 0' => []
      find 'part.total > 5' => [1]
      find 'total > 0' --order total => [3,2,1]
      calculate sum users => 2
      trace 3 --show total => {"part":[32]}
      set 1 total 5 => {"error":"'total' is a derived key, so it cannot be written; undefine it first"}
      begin => {"transaction":"open"}
      set 3 cost 1.5 => {"changed":true,"time":null}
      get 1 total => {"total":[96.0]}
      set 3 fresh 1 => {"changed":true,"time":null}
      get 3 fresh => {"fresh":[1]}
      abort => {"transaction":"aborted"}
      get 1 total => {"total":[64]}
      undefine users => {"changed":true}
      get 2 users => {}
      watch => {"error":"watch runs only outside the shell; there, see 'tendril watch --help'"}
      """
          .replace("TOTAL", TOTAL);

  @Test
  void commandsDefineAndRead() {
    client.write(bicycle());
    Cli.Result result =
        cli.runWithInput(SCRIPT.replaceAll(" => .*", ""), "shell", "--json", "--env", environment);
    assertThat(result.out()).isEqualTo(SCRIPT.replaceAll(".* => ", ""));
    assertThat(result.err()).doesNotContain("fresh");
  }

  @Test
  void concoursesDriverReadsThemLikeAnyKey() {
    client.write(bicycle());
    client.define("total", TOTAL);
    db.set("cost", 2, 3);
    assertThat(db.<Long>get("total", 1)).isEqualTo(128);
    assertText(db.select(List.of("total"), List.of(2L, 3L)))
        .isEqualTo("{2={total=[64]}, 3={total=[2]}}");
    assertText(db.find("total", Operator.GREATER_THAN, 1, Order.by("total").build()))
        .isEqualTo("[3, 2, 1]");
    assertText(db.navigate("part.part.total", 1)).isEqualTo("{3=[2]}");
    assertThat(db.verify("total", 64, 2)).isTrue();
    assertThatThrownBy(() -> db.add("total", 1, 1)).hasMessageContaining("derived key");
  }

  @Test
  void watchCommandPrintsEachCommitAsItIsMade() throws Exception {
    client.write(bicycle());
    client.define("total", TOTAL);
    Process watch =
        cli.command("watch", 1, "--limit", 2, "--json", "--env", environment)
            .redirectErrorStream(true)
            .start();
    try (BufferedReader lines = watch.inputReader()) {
      assertThat(lines.readLine()).contains("watching since");
      long first = client.set(3, "cost", 2).time();
      assertThat(lines.readLine())
          .isEqualTo(
              "{'time':%d,'changes':[],'derived':[{'record':1,'key':'total','old':64,'new':128}]}"
                  .replace('\'', '"'),
              first);
      client.set(3, "name", "spoke");
      client.link(9, "owns", 1);
      assertThat(lines.readLine())
          .contains("[{'record':9,'change':'add','key':'owns','value':'@1'}]".replace('\'', '"'));
      assertThat(watch.waitFor()).isZero();
    } finally {
      watch.destroyForcibly();
    }
  }

  @Test
  void watchResumesAcrossAKillAndWithNoServer(@TempDir Path folder) throws Exception {
    Cli own = new Cli(folder);
    long start;
    try (ServerProcess process = new ServerProcess(own);
        TendrilClient writer = process.connect()) {
      writer.define("total", TOTAL);
      Watch watch = writer.watch(writer.now()).keys(List.of("total")).record(1);
      start = watch.position();
      writer.write(bicycle());
      assertThat(totals(watch)).containsExactly(64L);
      writer.set(3, "cost", 2);
      process.kill();
      assertThatThrownBy(() -> totals(watch)).isInstanceOf(TendrilException.class);
      process.start();
      try (TendrilClient again = process.connect()) {
        again.set(3, "cost", 3);
        assertThat(totals(again.watch(watch.position()).record(1))).containsExactly(128L, 192L);
      }
    }
    assertThat(own.run("watch", 1, "--key", "total", "--since", start).out().lines())
        .map(line -> line.replaceAll(".*Z  ", ""))
        .containsExactly("1 total 0 -> 64", "1 total 64 -> 128", "1 total 128 -> 192");
    assertThat(own.error(1, "watch")).contains("tendril serve");
  }

  @Test
  void valuesThatOutgrowTheHeapLeaveTheDataAndUndefineWithinReach(@TempDir Path folder) {
    Cli own = new Cli(folder);
    own.line("define", "total", "1 + sum(out(part), total)");
    String chain =
        IntStream.range(0, 150_000)
            .mapToObj(id -> id + " " + (id + 1) + "\n")
            .collect(Collectors.joining());
    own.line("import", own.file("chain.txt", chain), "--key", "part");
    own.variables.put("TENDRIL_JAVA_OPTS", "-Xmx96m");
    String script = "get 0 total\ntrace 1\nundefine total\nget 0 total\n";
    assertThat(own.runWithInput(script, "shell", "--json").out().lines())
        .containsExactly(
            "{\"error\":\"the heap has no room for the derived values; restart with more, or undefine some keys\"}",
            "{\"part\":[0]}",
            "{\"changed\":true}",
            "{}");
  }

  private static List<Object> totals(Watch watch) {
    return watch.poll(Duration.ofSeconds(30)).stream()
        .map(commit -> commit.derived().get(0).after())
        .toList();
  }

  private static Batch bicycle() {
    return new Batch()
        .link(1, "part", 2, Map.of("qty", 2))
        .link(2, "part", 3, Map.of("qty", 32))
        .set(3, "cost", 1);
  }
}
