package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.client.Batch;
import dev.tendril.client.TendrilException.Code;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class GraphQueriesIT extends SharedServer {
  /**
   * Each row is a command and, after {@code =>}, its answer. T is a time before the last unlink.
   */
  private static final String SCRIPT =
      """
      acyclic k => {"changed":true}
      path 1 4 => {"cost":2,"paths":[[1,2,4]]}
      path 1 4 --where 'open != false or name = c' => {"cost":3,"paths":[[1,3,5,4]]}
      path 1 4 --weight w => {"cost":3.5,"paths":[[1,3,5,4]]}
      path 1 4 --weight w --max-hops 2 => {"cost":10,"paths":[[1,2,4]]}
      path 4 1 => {"cost":null,"paths":[]}
      path 1 4 --at T => {"cost":1,"paths":[[1,4]]}
      path 1 4 --weight none => {"error":"the link 1 -k-> 2 has no number as its weight, the link property 'none'"}
      reach 5 --direction in --show name => [{"record":5,"depth":0},{"record":"c","depth":1},{"record":1,"depth":2}]
      subgraph 2 --direction both => {"records":[1,2,4],"links":[[1,"k",2],[2,"k",4]]}
      subgraph 3 --output part.jsonl => {"records":2,"links":1}
      components --strong --top 1 => {"count":5,"largest":1,"sizes":[1],"members":[[1]]}
      degrees --top 1 => {"records":5,"min":0,"median":1,"mean":1,"p99":2,"max":2,"top":[{"record":1,"degree":2}]}
      order --direction in => [4,5,3,2,1]
      cycle => []
      link 4 k 3 => {"error":"'k' is acyclic, but 4 -> 3 -> 5 -> 4 is a cycle"}
      ancestor 5 2 --key k => false
      merge-base 2 3 --key k => [4]
      missing 1 --have 2 --key k => [5,3,1]
      find-ancestor 1 'open != x' --key k => 2
      height 1 --key k => 3
      begin => {"transaction":"open"}
      link 2 k 5 => {"changed":true,"time":null}
      ancestor 5 2 --key k => true
      link 4 back 1 => {"changed":true,"time":null}
      components --strong => {"count":1,"largest":5}
      abort => {"transaction":"aborted"}
      ancestor 5 2 --key k => false
      """;

  @Test
  void everyCommandAnswersThroughAServer() throws Exception {
    Batch batch =
        new Batch().set(2, "open", false).set(5, "open", true).set(3, "name", "c").link(1, "k", 4);
    List.of(
            List.of(1, 2, 5),
            List.of(2, 4, 5),
            List.of(1, 3, 1),
            List.of(3, 5, 1.5),
            List.of(5, 4, 1))
        .forEach(
            link ->
                batch.link(
                    link.get(0).longValue(),
                    "k",
                    link.get(1).longValue(),
                    Map.of("w", link.get(2))));
    long then = client.write(batch).time();
    client.unlink(1, "k", 4);
    Cli.Result result =
        cli.runWithInput(
            SCRIPT.replace(" T ", " " + then + " ").replaceAll(" => .*", ""),
            "shell",
            "--json",
            "--env",
            environment);
    assertThat(result.out()).isEqualTo(SCRIPT.replaceAll(".* => ", ""));
    assertThat(Files.readString(cli.folder.resolve("part.jsonl")))
        .isEqualTo(
            "{\"$id\":3,\"k\":[{\"link\":5,\"properties\":{\"w\":1.5}}],\"name\":[\"c\"]}\n{\"$id\":5,\"open\":[true]}\n");
  }

  @Test
  void queryPastItsBudgetIsRefusedByName() {
    Batch chain = new Batch();
    LongStream.range(0, 5000).forEach(id -> chain.link(id, "k", id + 1));
    client.write(chain);
    assertFails(Code.LIMIT, () -> client.graph().memory(10_000).reach(0, 1))
        .hasMessageContaining("memory budget");
    assertFails(Code.LIMIT, () -> client.graph().timeout(Duration.ZERO).rank(1))
        .hasMessageContaining("time budget");
  }
}
