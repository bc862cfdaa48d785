package dev.tendril.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShellWordsTest {
  @ParameterizedTest
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "it compares with sh")
  @ValueSource(
      strings = {
        "a  b\tc",
        "'a b'\"c d\"e",
        "'' \"\"",
        "'\"12\"'",
        "a\\ b \\' '\\n' \"\\n\\\"\\\\\\$\"",
        "a#b '#' # comment's end"
      })
  void splitsAsTheSystemShellDoes(String line) throws IOException {
    Process shell = new ProcessBuilder("sh", "-c", "printf '[%s]' " + line).start();
    assertThat("[" + String.join("][", ShellWords.split(line)) + "]")
        .isEqualTo(new String(shell.getInputStream().readAllBytes(), UTF_8));
  }
}
