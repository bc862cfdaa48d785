package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the manual. Each page gets a new server, and on it every {@code console} block and then
 * every {@code java} block. A statement that ends in "// gives X" must give X.
 */
class ManualIT {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w*)\n(.*?)^```");
  private static final Pattern GIVES = Pattern.compile("(?m)^ *(.+); *// gives (.*)$");
  private static final Pattern VARIES =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z|\\d{16}|(?<=[Bb]ytes\\w{0,6}\":)\\d+");

  /** What the samples take as given. */
  private static final String PROGRAM =
      """
      import java.nio.file.*; import java.time.*; import java.util.*; %s
      class Samples {
        static String password = "%s";
        static void check(Object actual, String expected) {
          if (!String.valueOf(actual).equals(expected)) throw new AssertionError(actual + " is not " + expected);
        }
        public static void main(String[] unused) throws Exception { %s System.exit(0); }
        %s
      }""";

  private static final String OWN_IMPORTS =
      "import dev.tendril.client.*; import dev.tendril.graph.*; import dev.tendril.stabilizer.*;"
          + " import dev.tendril.storage.Database; import dev.tendril.storage.Environment;";

  @TempDir Path folder;

  static Stream<String> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Cli.ROOT.resolve("docs"))) {
      List<String> names =
          docs.map(page -> "docs/" + page.getFileName())
              .filter(name -> name.endsWith(".md"))
              .toList();
      return Stream.concat(Stream.of("README.md", "CONTRIBUTING.md"), names.stream());
    }
  }

  static Stream<String> pagesWithSamples() throws IOException {
    return pages()
        .filter(page -> !blocks(page, "console").isEmpty() || !blocks(page, "java").isEmpty());
  }

  @ParameterizedTest
  @MethodSource("pagesWithSamples")
  void samplesDoWhatThePageSays(String page) throws Exception {
    Cli cli = new Cli(folder);
    Files.createSymbolicLink(folder.resolve("tendril"), Cli.ROOT.resolve("tendril"));
    Files.createSymbolicLink(folder.resolve("examples"), Cli.ROOT.resolve("examples"));
    try (ServerProcess server = ServerProcess.launched(cli, page.contains("http"))) {
      server.awaitReady();
      for (String step : String.join("", blocks(page, "console")).split("(?m)^\\$ ")) {
        if (!step.isEmpty()) {
          String command = step.substring(0, step.indexOf('\n'));
          String here =
              command
                  .replace("localhost:1718", server.url())
                  .replace("admin:secret", "'admin:" + TestServer.PASSWORD + "'");
          assertThat(steady(run(cli, "bash", "-c", here)))
              .as(command)
              .isEqualTo(steady(step.substring(command.length() + 1)));
        }
      }
      if (!blocks(page, "java").isEmpty()) {
        runJava(page, cli, server);
      }
    } finally {
      Files.delete(folder.resolve("tendril"));
      Files.delete(folder.resolve("examples"));
    }
  }

  @Test
  void flagsLinksAndClassesExist() throws IOException {
    String completion = new Cli(folder).run("completion").out();
    String benchmarks =
        Files.readString(
            Cli.ROOT.resolve("ete-benchmarks/src/main/java/dev/tendril/bench/Benchmarks.java"));
    Set<String> flags =
        matches(
                "--[a-z][a-z-]*",
                completion + benchmarks + " --parents --build-arg --enable-native-access")
            .collect(Collectors.toSet());
    for (String page : pages().toList()) {
      assertThat(matches("(?<![\\w-])--[a-z][a-z-]*", read(page))).as(page).isSubsetOf(flags);
      matches("(?<=]\\()(?!http)[^)]+", read(page)).forEach(link -> checkLink(page, link));
    }
    try (Stream<Path> files = Files.walk(Cli.ROOT)) {
      Set<String> classes =
          files
              .map(file -> file.getFileName().toString().replace(".java", ""))
              .collect(Collectors.toSet());
      assertThat(
              matches(
                  "(?<=`)[A-Z][a-z]\\w+(?=[`.])",
                  read("docs/architecture.md") + read("CONTRIBUTING.md")))
          .filteredOn(name -> !name.equals("ConcurrentHashMap"))
          .isNotEmpty()
          .allMatch(classes::contains);
    }
  }

  private static void checkLink(String page, String link) {
    String[] parts = link.split("#", 2);
    Path target =
        parts[0].isEmpty()
            ? Cli.ROOT.resolve(page)
            : Cli.ROOT.resolve(page).resolveSibling(parts[0]);
    assertThat(target).as(page).exists();
    if (parts.length > 1) {
      assertThat(
              matches("(?m)(?<=^#{1,3} ).*", read(target.toString()))
                  .map(title -> title.toLowerCase(Locale.ROOT).replace(' ', '-')))
          .as(page + " to " + link)
          .contains(parts[1]);
    }
  }

  private void runJava(String page, Cli cli, ServerProcess server) throws Exception {
    boolean isDriver = page.contains("concourse");
    String given =
        isDriver
            ? "static Concourse from = Concourse.connect(\"localhost\", 1717, \"admin\", password), to = Concourse.connect(\"localhost\", 1717, \"admin\", password, \"other\");"
            : "static TendrilClient tendril = TendrilClient.to(\"localhost\", 1717).connect(\"admin\", password);";
    String body =
        blocks(page, "java").stream()
            .map(
                block ->
                    GIVES
                        .matcher(block)
                        .replaceAll(
                            line ->
                                Matcher.quoteReplacement(
                                    "check(" + line.group(1) + ", \"" + line.group(2) + "\");")))
            .collect(Collectors.joining("}\n{", "{", "}"));
    String imports =
        isDriver
            ? "import com.cinchapi.concourse.Concourse; import com.google.common.collect.Iterables;"
            : OWN_IMPORTS;
    Path source =
        cli.file(
            "Samples.java",
            PROGRAM
                .formatted(imports, TestServer.PASSWORD, body, given)
                .replace("1717", "" + server.port()));
    String classes =
        isDriver ? System.getProperty("java.class.path") : Cli.ROOT + "/server/target/tendril.jar";
    run(
        cli,
        System.getProperty("java.home") + "/bin/java",
        "-XX:TieredStopAtLevel=1",
        "-cp",
        classes,
        source.toString());
  }

  private static String run(Cli cli, String... words) throws Exception {
    Path file = cli.file("output", "");
    Process process =
        cli.command()
            .command(words)
            .redirectErrorStream(true)
            .redirectOutput(file.toFile())
            .start();
    try {
      assertThat(process.waitFor(1, TimeUnit.MINUTES) && process.exitValue() == 0)
          .as(List.of(words) + "\n" + Files.readString(file))
          .isTrue();
      return Files.readString(file);
    } finally {
      process.destroyForcibly();
    }
  }

  private static String steady(String output) {
    return VARIES.matcher(output).replaceAll("*").replaceAll("(?m) +$", "");
  }

  private static List<String> blocks(String page, String language) {
    return BLOCK
        .matcher(read(page))
        .results()
        .filter(block -> block.group(1).equals(language))
        .map(block -> block.group(2))
        .toList();
  }

  private static Stream<String> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(MatchResult::group);
  }

  private static String read(String page) {
    try {
      return Files.readString(Cli.ROOT.resolve(page));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
