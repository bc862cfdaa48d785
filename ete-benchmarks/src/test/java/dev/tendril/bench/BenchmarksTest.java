package dev.tendril.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class BenchmarksTest {
  /** Starting a cluster would take longer than all the rest. */
  private static final String IN_PROCESS = "1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,navigation,scale";

  @Test
  void everyBenchmarkRunsAndItsContendersAgree() {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    int code =
        new CommandLine(new Benchmarks(new PrintStream(output, true, UTF_8)))
            .execute("--records", "2000", "--sparse", "--effort", "0.002", "--targets", IN_PROCESS);
    assertThat(code).isZero();

    for (int target = 1; target <= 8; target++) {
      assertThat(output.toString(UTF_8)).contains("\n| " + target + " | ");
    }
    assertThat(output.toString(UTF_8))
        .contains("| Import of ", "two-hop find", "\n| 13 | ", "\n| 14 | ", "\n| 15 | ");
  }

  @Test
  void chartShowsThePublishedResults() throws IOException {
    assertThat(Chart.of(Files.readString(Path.of("../docs/benchmarks.md"))))
        .contains("PageRank")
        .isEqualTo(Files.readString(Path.of("../docs/benchmarks.svg")));
  }

  @Test
  void wrongAnswerStopsARace() {
    Race race = new Race(1, 2, 3).add("right", query -> query).add("wrong", query -> 1);
    assertThatThrownBy(race::run).hasMessageContaining("disagree");
  }
}
