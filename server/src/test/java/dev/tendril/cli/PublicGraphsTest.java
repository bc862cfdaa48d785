package dev.tendril.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Public graphs, with the counts that their publishers give. An undirected edge is two links. */
class PublicGraphsTest extends CommandFixture {
  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          air-routes,           air-routes-latest-edges.csv air-routes-latest-nodes.csv, 3749, 57645
          air-routes,           air-routes-small-latest.graphml, 47, 1390
          snap,                 Wiki-Vote.txt, 7115, 103689
          commit-dag,           parents.txt.gz --format=adjacency, 82467, 103953
          graphalytics/example, example-directed.v example-directed.e, 10, 17
          graphalytics/example, example-undirected.e example-undirected.v --undirected, 9, 24
          graphalytics/example, example-directed-input --format=adjacency, 10, 17
          graphalytics/example, example-undirected-input --format=adjacency, 9, 24
          graphalytics/bfs,     dir-input --format=adjacency, 10, 17
          graphalytics/bfs,     undir-input --format=adjacency, 10, 28
          graphalytics/wcc,     dir-input --format=adjacency, 8, 10
          graphalytics/wcc,     undir-input --format=adjacency, 8, 14
          graphalytics/pr,      dir-input --format=adjacency, 50, 246
          graphalytics/pr,      undir-input --format=adjacency, 50, 226
          graphalytics/sssp,    dir-input.v dir-input.e, 10, 13
          graphalytics/sssp,    undir-input.v undir-input.e --undirected, 12, 28
          neo4j-import,         roles.csv movies.csv actors.csv, 6, 9
          neo4j-import,         movies2.csv actors2.csv roles2.csv, 6, 9
          neo4j-import,         roles3.csv movies3-header.csv movies3.csv actors3.csv actors3-header.csv roles3-header.csv, 6, 9
          neo4j-import,         movies6.csv actors6.csv roles6.csv, 2, 1
          neo4j-import,         movies7.csv actors7.csv roles7.csv, 6, 9
          neo4j-import,         movies8a.csv actors8a.csv roles8a.csv --skip-bad, 6, 9
          neo4j-import,         actors8b.csv, 3, 0
          """)
  void importsWithItsPublishedCounts(String set, String words, int records, int links) {
    assertThat(load(set, words))
        .startsWith("{\"records\":" + records + ",\"links\":" + links + ",\"duplicates\":0,");
  }

  @Test
  void airRoutesHaveTheirPublishedDegreesAndDistances() {
    load("air-routes", "air-routes-latest-nodes.csv air-routes-latest-edges.csv");
    assertThat(run("trace", "code=LHR", "--key", "route").split(",")).hasSize(221);
    assertThat(
            contents().stream()
                .filter(entry -> entry.key().equals("route"))
                .mapToLong(entry -> (Long) entry.properties().get("dist"))
                .sum())
        .isEqualTo(61_418_542);
  }

  @Test
  void neo4jFormsAreReadAsNeo4jDoes() {
    load("neo4j-import", "movies2.csv actors2.csv roles2.csv");
    assertThat(run("get", "id=tt0234215", "title", "year", "label"))
        .isEqualTo(
            "{\"title\":[\"The Matrix Reloaded\"],\"year\":[2003],\"label\":[\"Movie\",\"Sequel\"]}");
    assertThat(run("trace", "id=tt0133093", "--key", "ACTED_IN").split(",")).hasSize(3);
    load("neo4j-import", "movies8a.csv actors8a.csv roles8a.csv");
    assertThat(notes).contains("no record file, such as 'emil'");
    load("neo4j-import", "actors8b.csv");
    assertThat(notes).contains("repeat a record's id, such as 'laurence'");
  }
}
