package dev.tendril.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

class SettingsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "TENDRIL_PROT, 1, did you mean TENDRIL_PORT",
    "TENDRIL_HTTPPORT, 1, did you mean TENDRIL_HTTP_PORT",
    "TENDRIL_DATA_DIR, x, did you mean TENDRIL_DATA",
    "TENDRIL_PASWORD, x, did you mean TENDRIL_PASSWORD",
    "TENDRIL_KEEP_HISTORY, 30, TENDRIL_KEEP_HISTORY: Invalid value"
  })
  void wrongVariableIsNamed(String name, String value, String message) {
    assertThatThrownBy(() -> settled(Map.of(name, value), "serve"))
        .isInstanceOf(ParameterException.class)
        .hasMessageContaining(message);
  }

  @Test
  void variablesOfOthersAreLeftAlone() {
    Map<String, String> others =
        Map.of(
            "TENDRIL_HOME",
            "/opt",
            "TENDRIL_PORT",
            "tcp://10.0.0.1:1717",
            "TENDRIL_PORT_1717_TCP",
            "x",
            "TENDRIL_DATA",
            "");
    assertThat(settled(others, "serve")).containsExactly("serve");
  }

  @ParameterizedTest
  @CsvSource({
    "keep_history = 3d, 2: 'keep_history' is not a setting; did you mean 'keep-history'",
    "port 5, 2: expected NAME = VALUE",
    "data = ~/db, 2: only a shell expands",
    "port = x, 2: Invalid value",
    "cache = 2, 2: 'cache' is set twice"
  })
  void wrongLineIsNamed(String line, String message) throws IOException {
    Path file = Files.writeString(folder.resolve("c"), "cache = 1\n" + line);
    assertThatThrownBy(() -> settled(Map.of(), "serve", "--config", "" + file))
        .hasMessageContaining(message);
  }

  @Test
  void fileIsReadAsPeopleSaveIt() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("c"),
            "\uFEFF# ours\r\n\r\n port=5 # five\r\ndata = \"a #b\" # was \"c\"\r\nno-http = true");
    assertThat(settled(Map.of("TENDRIL_CONFIG", "" + file), "serve"))
        .containsExactly("--data=" + folder.resolve("a #b"), "serve", "--port=5", "--no-http=true");
  }

  @Test
  void eachCommandTakesOnlyWhatItCanUse() throws IOException {
    Path file = Files.writeString(folder.resolve("c"), "server = db:1\nenv = e");
    assertThat(settled(Map.of("TENDRIL_CONFIG", "" + file, "TENDRIL_DATA", "d"), "compact"))
        .containsExactly("--data=d", "compact");
    Map<String, String> remote = Map.of("TENDRIL_SERVER", "db:1", "TENDRIL_PORT", "5");
    assertThat(settled(remote, "stats")).containsExactly("--server=db:1", "stats");
    assertThat(settled(remote, "stats", "--data", "d")).containsExactly("stats", "--data", "d");
    assertThat(settled(remote, "serve")).containsExactly("serve", "--port=5");
    assertThat(settled(remote, "serve", "--port", "6")).containsExactly("serve", "--port", "6");
  }

  private static List<String> settled(Map<String, String> variables, String... arguments) {
    Function<List<String>, ParseResult> parse =
        words ->
            new TendrilCommand(null, false)
                .commandLine(List.of(arguments))
                .parseArgs(words.toArray(String[]::new));
    return new Settings(parse.apply(List.of(arguments)), variables)
        .applyTo(List.of(arguments), parse)
        .originalArgs();
  }
}
