package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Runs {@code ./tendril} in a folder of its own, whose {@code tendril-data} is the database. */
final class Cli {
  static final Path ROOT = Path.of(System.getProperty("tendril.root"));

  /** A test ends before the optimizing compiler or a concurrent collector pays off. */
  static final String QUICK_JAVA =
      "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:-UsePerfData -Dtendril.test.hashRounds=1000 -XX:SharedArchiveFile="
          + ROOT
          + "/integration-tests/target/classes.jsa -Xshare:auto -Xlog:disable";

  final Path folder;
  final Map<String, String> variables = new HashMap<>();

  private final Path launcher;

  record Result(int code, String out, String err) {}

  Cli(Path folder) {
    this(folder, ROOT.resolve("tendril"));
  }

  Cli(Path folder, Path launcher) {
    this.folder = folder;
    this.launcher = launcher;
  }

  /** A file of the public test data. Skips the test if there is none. */
  static Path testData(String name) {
    String folder = System.getenv("TENDRIL_TEST_DATA");
    assumeTrue(folder != null, "TENDRIL_TEST_DATA is not set");
    return Path.of(folder, name).toAbsolutePath();
  }

  Path data() {
    return folder.resolve("tendril-data");
  }

  ProcessBuilder command(Object... arguments) {
    List<String> words = new ArrayList<>(List.of(launcher.toString()));
    for (Object argument : arguments) {
      words.add(argument.toString());
    }
    ProcessBuilder builder = new ProcessBuilder(words).directory(folder.toFile());
    builder.environment().remove("TENDRIL_PASSWORD");
    builder.environment().put("TENDRIL_JAVA_OPTS", QUICK_JAVA);
    builder.environment().putAll(variables);
    return builder;
  }

  Result run(Object... arguments) {
    return runWithInput("", arguments);
  }

  Result runWithInput(String input, Object... arguments) {
    try {
      Path in = Files.writeString(Files.createTempFile(folder, "in", ""), input);
      Path out = Files.createTempFile(folder, "out", "");
      Path err = Files.createTempFile(folder, "err", "");
      Process process =
          command(arguments)
              .redirectInput(in.toFile())
              .redirectOutput(out.toFile())
              .redirectError(err.toFile())
              .start();
      try {
        return new Result(process.waitFor(), Files.readString(out), Files.readString(err));
      } finally {
        process.destroyForcibly();
      }
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The one line that a successful command prints with {@code --json}. */
  String line(Object... arguments) {
    List<Object> words = new ArrayList<>(List.of(arguments));
    words.add("--json");
    Result result = run(words.toArray());
    assertThat(result.code()).as(result.err()).isZero();
    assertThat(result.out()).hasLineCount(1);
    return result.out().strip();
  }

  JsonNode json(Object... arguments) {
    return parse(line(arguments));
  }

  /** The one line that a failing command prints. */
  String error(int code, Object... arguments) {
    Result result = run(arguments);
    assertThat(result.code()).as(result.err()).isEqualTo(code);
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).hasLineCount(1);
    return result.err();
  }

  Path file(String name, String content) {
    try {
      return Files.writeString(folder.resolve(name), content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static JsonNode parse(String json) {
    try {
      return new ObjectMapper().readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
