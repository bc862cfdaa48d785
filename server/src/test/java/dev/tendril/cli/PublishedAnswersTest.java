package dev.tendril.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tendril.client.GraphQuery;
import dev.tendril.client.ReadQuery;
import dev.tendril.client.TendrilClient;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The answers that Graphalytics, SNAP, git and NetworkX give on public graphs. */
class PublishedAnswersTest extends CommandFixture {
  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          example, example-directed.e,                example-directed-BFS,    reach 1
          example, example-directed.e,                example-directed-SSSP,   reach 1 --weight weight
          example, example-directed.e,                example-directed-WCC,    components --members
          example, example-directed.e,                example-directed-PR,     rank --iterations 2 --top 99
          example, example-undirected.e,              example-undirected-BFS,  reach 2 --direction both
          example, example-undirected.e,              example-undirected-SSSP, reach 2 --direction both --weight weight
          example, example-undirected.e,              example-undirected-WCC,  components --members
          example, example-undirected.e --undirected, example-undirected-PR,   rank --iterations 2 --top 99
          bfs,     dir-input --format=adjacency,      dir-output,              reach 1
          bfs,     undir-input --format=adjacency,    undir-output,            reach 1
          wcc,     dir-input --format=adjacency,      dir-output,              components --members
          wcc,     undir-input --format=adjacency,    undir-output,            components --members
          pr,      dir-input --format=adjacency,      dir-output,              rank --iterations 14 --top 99
          pr,      undir-input --format=adjacency,    undir-output,            rank --iterations 26 --top 99
          sssp,    dir-input.e,                       dir-output,              reach 1 --weight weight
          sssp,    undir-input.e --undirected,        undir-output,            reach 1 --weight weight
          """)
  void graphalytics(String set, String input, String output, String command) throws IOException {
    load("graphalytics/" + set, input);
    JsonNode answer = json(command);
    Map<Long, Double> actual = new HashMap<>();
    answer
        .path("members")
        .forEach(group -> group.forEach(id -> actual.put(id.asLong(), group.get(0).asDouble())));
    if (answer.isArray()) {
      answer.forEach(
          row ->
              actual.put(
                  row.get("record").asLong(),
                  List.copyOf(row.properties()).get(1).getValue().asDouble()));
    }
    Map<Long, Double> expected = new HashMap<>();
    for (String line : Files.readAllLines(publicFile("graphalytics/" + set, output))) {
      if (!line.isBlank() && Double.parseDouble(line.split(" ")[1]) < Long.MAX_VALUE) {
        expected.put(Long.valueOf(line.split(" ")[0]), Double.valueOf(line.split(" ")[1]));
      }
    }
    assertThat(actual).containsOnlyKeys(expected.keySet());
    expected.forEach(
        (id, value) -> assertThat(actual.get(id)).isCloseTo(value, within(value * 1e-4)));
  }

  @Test
  void airRoutes() throws IOException {
    load("air-routes", "air-routes-latest-nodes.csv air-routes-latest-edges.csv");
    JsonNode hops = json("path code=AUS code=WLG --key route --all --show code");
    assertThat(hops.get("cost").toString()).isEqualTo("3");
    assertThat(hops.get("paths"))
        .hasSize(20)
        .doesNotHaveDuplicates()
        .anyMatch(path -> path.toString().equals("[\"AUS\",\"DFW\",\"SYD\",\"WLG\"]"));
    assertThat(json("path code=AUS code=WLG --key route --weight dist --all --show code"))
        .hasToString("{\"cost\":7856,\"paths\":[[\"AUS\",\"IAH\",\"AKL\",\"WLG\"]]}");
    Map<Integer, Integer> atDepth = new TreeMap<>();
    json("reach code=AUS --key route")
        .forEach(row -> atDepth.merge(row.get("depth").asInt(), 1, Integer::sum));
    assertThat(atDepth.values()).containsExactly(1, 98, 945, 1737, 579, 83, 16, 3);
    // The published counts include 28 airports with no route, each a component of its own.
    assertThat(json("components --key route"))
        .hasToString("{\"count\":" + (34 - 28) + ",\"largest\":3463}");
    assertThat(json("components --key route --strong"))
        .hasToString("{\"count\":" + (36 - 28) + ",\"largest\":3462}");
    // They hold some rank too, which scales that of all the others alike.
    double share = 1 - 28 * 0.15 / 3504 / (1 - 0.85 * 28 / 3504);
    JsonNode ranks = json("rank --key route --top 5 --show code");
    assertThat(ranks.findValuesAsText("record")).containsExactly("IST", "DFW", "ORD", "DEN", "PEK");
    assertThat(
            ranks.findValues("score").stream()
                .mapToDouble(score -> score.asDouble() * share)
                .toArray())
        .containsExactly(
            new double[] {0.00473469, 0.00455949, 0.00431130, 0.00413638, 0.00391877},
            within(1e-7));
  }

  @Test
  void derivedSumsOnAirRoutesFollowEdits() {
    run("define", "miles", "sum(out(route), link.dist)");
    load("air-routes", "air-routes-latest-nodes.csv air-routes-latest-edges.csv");
    run("define", "all_runways", "sum(out(contains), runways)");
    assertThat(run("get", "code=AUS", "miles")).isEqualTo("{\"miles\":[114193]}");
    assertThat(run("get", "code=US", "all_runways")).isEqualTo("{\"all_runways\":[1218]}");
    run("link", "code=AUS", "route", "code=WLG", "dist=7");
    run("add", "code=AUS", "runways", 12);
    assertThat(run("get", "code=AUS", "miles")).isEqualTo("{\"miles\":[114200]}");
    assertThat(run("get", "code=US", "all_runways")).isEqualTo("{\"all_runways\":[1228]}");
  }

  @Test
  void wikiVote() throws IOException {
    load("snap", "Wiki-Vote.txt");
    assertThat(json("components")).hasToString("{\"count\":24,\"largest\":7066}");
    assertThat(json("components --strong")).hasToString("{\"count\":5816,\"largest\":1300}");
    assertThat(json("degrees --direction in --top 1").get("top"))
        .hasToString("[{\"record\":4037,\"degree\":457}]");
    JsonNode ranks = json("rank --top 5");
    assertThat(ranks.findValuesAsText("record"))
        .containsExactly("4037", "15", "6634", "2625", "2398");
    assertThat(ranks.findValues("score").stream().mapToDouble(JsonNode::asDouble).toArray())
        .containsExactly(
            new double[] {0.00460717, 0.00367986, 0.00358685, 0.00328366, 0.00260864},
            within(1e-8));
  }

  @Test
  void gitsOwnHistory() throws IOException {
    run("acyclic", "parent");
    load("commit-dag", "parents.txt.gz --format=adjacency --key=parent");
    try (TendrilClient client = connect()) {
      GraphQuery commits = client.graph().keys(List.of("parent"));
      Function<String, Long> id = hash -> client.lookup("id", List.of(hash), ReadQuery.ALL).get(0);
      assertThat(rows("ancestry.tsv"))
          .hasSize(500)
          .allSatisfy(
              row ->
                  assertThat(commits.isAncestor(id.apply(row[0]), id.apply(row[1])))
                      .isEqualTo(Boolean.valueOf(row[2])));
      assertThat(rows("merge-bases.tsv"))
          .hasSize(100)
          .allSatisfy(
              row ->
                  assertThat(commits.mergeBases(id.apply(row[0]), id.apply(row[1])))
                      .isEqualTo(
                          List.of(row[2].split(" ")).stream()
                              .filter(hash -> !hash.isEmpty())
                              .map(id)
                              .sorted()
                              .toList()));
      assertThat(commits.missing(id.apply("1a3e64c6c4a6"), List.of())).hasSize(81_966);
      assertThat(
              List.of("be84a0ce2be0", "b25b4bd76c75").stream()
                  .mapToInt(head -> commits.height(id.apply(head)))
                  .max())
          .hasValue(26_389);
    }
  }

  private List<String[]> rows(String name) throws IOException {
    return Files.readAllLines(publicFile("commit-dag", name)).stream()
        .map(line -> line.split("\t", -1))
        .toList();
  }

  private JsonNode json(String command) throws IOException {
    return new ObjectMapper().readTree(run((Object[]) command.split(" ")));
  }
}
