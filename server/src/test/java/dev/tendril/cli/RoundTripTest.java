package dev.tendril.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.client.Entry;
import dev.tendril.client.Loader;
import dev.tendril.client.Tag;
import dev.tendril.client.TendrilClient;
import dev.tendril.text.Times;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded random databases full of awkward text go out and come back. */
class RoundTripTest extends CommandFixture {
  private static final List<String> PIECES =
      List.of(
          "\"", "'", ",", ";", "\n", "\t", " ", "\\", "<a>", "&amp;", "]]>", "é", "😀", "007",
          "1.50", "true", "@5", "=1", "#", "|", "\u2028", "~id");
  private static final List<String> KEYS =
      List.of("id", "from", "to", "link", "links", "nodes", "größe", "weight");

  private Random random;

  static IntStream seeds() {
    return IntStream.range(0, 25);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void jsonLinesLoseNothing(int seed) {
    random = new Random(seed);
    fill(
        () ->
            pick(
                List.of(
                    text("") + pick(List.of("", "\r", "\0", "\uFEFF")),
                    new Tag(text("t")),
                    random.nextInt(),
                    random.nextLong(),
                    random.nextFloat(),
                    -0.0,
                    Double.NaN,
                    Float.NEGATIVE_INFINITY,
                    Double.longBitsToDouble(random.nextLong() >>> 2),
                    true,
                    Times.instant(random.nextLong()))));
    List<Entry> before = contents();
    assertThat(afterTrip(seed % 2 == 0 ? "out.jsonl" : "out.jsonl.gz")).isEqualTo(before);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void csvAndGraphMlKeepPlainValuesAndProperties(int seed) {
    random = new Random(seed);
    fill(
        () ->
            pick(
                List.of(
                    text(pick(List.of("x", " x", "1"))),
                    random.nextLong(),
                    random.nextGaussian() * 1e9,
                    1.234,
                    false)));
    List<Entry> before = contents();
    assertThat(afterTrip("out.csv")).containsExactlyInAnyOrderElementsOf(before);
    assertThat(afterTrip("out.graphml")).containsExactlyInAnyOrderElementsOf(before);
  }

  @Test
  void exportTakesSomeKeysAtATime() throws IOException {
    run("link", 1, "a", 2, "n=1");
    String then = run("set", 1, "b", "x").replaceAll("\\D", "");
    run("clear", 1);
    Path file = folder.resolve("part.jsonl");
    assertThat(run("export", file, "--at", then, "--key", "a"))
        .isEqualTo("{\"records\":2,\"links\":1}");
    assertThat(file).hasContent("{\"$id\":1,\"a\":[{\"link\":2,\"properties\":{\"n\":1}}]}");
  }

  @Test
  void textNeverBecomesAFormulaOrADrawingCommand() throws IOException {
    run("link", -1, "a", 2, "note=+cmd");
    run("set", -1, "image", " =HYPERLINK(\"x\\\")");
    run("export", folder.resolve("safe.csv"));
    assertThat(notes).contains("2 texts that a spreadsheet would run");
    assertThat(Files.readString(folder.resolve("safe.csv")))
        .contains("\"' =HYPERLINK", "\"'+cmd\"");
    run("export", folder.resolve("safe.dot"));
    assertThat(Files.readAllLines(folder.resolve("safe.dot")))
        .contains(
            "  \"-1\" [label=\"-1\\nimage:  =HYPERLINK(\\\"x\\\\\\\")\"];",
            "  \"-1\" -> \"2\" [label=\"a\\nnote: +cmd\"];");
  }

  private List<Entry> afterTrip(String name) {
    run("export", folder.resolve(name));
    environment = newEnvironment();
    run("import", folder.resolve(name));
    return contents();
  }

  private void fill(Supplier<Object> values) {
    List<Long> ids = List.of(Long.MIN_VALUE, -1L, 0L, 7L, Long.MAX_VALUE);
    try (TendrilClient client = connect()) {
      for (int commit = 0; commit < 3; commit++) {
        try (Loader loader = client.load()) {
          for (int i = 0; i < 15; i++) {
            if (random.nextBoolean()) {
              loader.add(pick(ids), pick(KEYS), values.get());
            } else {
              loader.link(
                  pick(ids),
                  pick(KEYS),
                  pick(ids),
                  random.nextBoolean()
                      ? Map.of()
                      : Map.of(pick(KEYS), values.get(), "p", values.get()));
            }
          }
          loader.finish();
        }
      }
    }
  }

  private String text(String start) {
    return start
        + IntStream.range(0, random.nextInt(5))
            .mapToObj(i -> pick(PIECES))
            .collect(Collectors.joining());
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
