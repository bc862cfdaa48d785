package dev.tendril.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.tendril.importer.Import;
import dev.tendril.importer.ImportOptions;
import dev.tendril.importer.Progress;
import dev.tendril.query.ConditionText;
import dev.tendril.query.Query;
import dev.tendril.storage.Database;
import dev.tendril.storage.DatabaseException;
import dev.tendril.storage.Environment;
import dev.tendril.storage.Value;
import dev.tendril.text.Times;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Any input is taken or refused with a message; nothing else may be thrown. A build runs the
 * samples and what fuzzing has found, and {@code JAZZER_FUZZ=1} fuzzes one method.
 */
class ParsersFuzzTest {
  @TempDir static Path folder;
  private static Database database;
  private static Environment records;

  @BeforeAll
  static void open() {
    database = Database.open(folder.resolve("data"));
    records = database.environment("default");
    records.link(1, "k", 2, Map.of("w", Value.of(0.5)));
    records.set(2, "a", Value.of(Long.MAX_VALUE));
  }

  @AfterAll
  static void close() {
    database.close();
  }

  static Stream<byte[]> conditions() {
    return bytes(
        "a = 1 and (k.a >< 2 3 or b regex 'x.*')",
        "k lnks2 2 at yesterday",
        "t > |2026-01-02T03:04:05Z|",
        "b like \"%a_\"");
  }

  static Stream<byte[]> formulas() {
    return bytes(
        "coalesce(a, 0) + sum(out(k), d * link.w)", "-1e3 / avg(in(k), a) * count(out(k))");
  }

  static Stream<byte[]> files() {
    return bytes(
        "1 2 0.5\n# note\n2 3\n",
        "~id,~label,n:int,t:string[]\n1,a,2,\"x;y\"\n",
        ":START_ID(g);:END_ID;:TYPE;w\na;b;k;1,5\n",
        "{\"$id\":1,\"k\":[{\"link\":2,\"properties\":{\"w\":1}}],\"t\":[{\"timestamp\":1}]}\n",
        "{\"nodes\":[{\"id\":\"a\"}],\"links\":[{\"source\":\"a\",\"target\":\"b\"}]}",
        "<graphml><key id='w' for='edge' attr.name='w' attr.type='int'/><graph><node id='a'/>"
            + "<edge source='a' target='a'><data key='w'>1</data></edge></graph></graphml>");
  }

  @MethodSource("conditions")
  @FuzzTest(maxDuration = "30s")
  void condition(byte[] input) throws IOException {
    takenOrRefused(
        () ->
            records.read(
                view ->
                    new Query(view)
                        .matcher(
                            ConditionText.parse(
                                new String(input, UTF_8), Times.local(1L << 50), null))
                        .test(1)));
  }

  @MethodSource("formulas")
  @FuzzTest(maxDuration = "30s")
  void formula(byte[] input) throws IOException {
    takenOrRefused(
        () -> {
          records.define("d", new String(input, UTF_8));
          List<String> problems = new ArrayList<>();
          database.upkeep().audit(records, problems::add);
          assertThat(problems).isEmpty();
          assertThat(records.get(1, "d")).hasSizeLessThan(2);
        });
  }

  @MethodSource("files")
  @FuzzTest(maxDuration = "30s")
  void file(byte[] input) throws IOException {
    Path file = Files.write(folder.resolve("input"), input);
    try (Import reader =
        new Import(new ImportOptions(), notice -> {}, (what, total) -> new Silent())) {
      takenOrRefused(() -> reader.check(List.of(file.toString())));
    }
  }

  private static final class Silent implements Progress {
    @Override
    public void accept(long done) {}

    @Override
    public void close() {}
  }

  private interface Reading {
    void run() throws IOException;
  }

  private static void takenOrRefused(Reading reading) {
    try {
      reading.run();
    } catch (IllegalArgumentException | DatabaseException | IOException refusal) {
      assertThat(refusal)
          .hasMessageMatching("(?s).{10,}")
          .isNotInstanceOf(NumberFormatException.class);
    }
  }

  private static Stream<byte[]> bytes(String... texts) {
    return Stream.of(texts).map(text -> text.getBytes(UTF_8));
  }
}
