package dev.tendril.cli;

import java.io.Console;
import java.util.Objects;

/** Asks the person at the terminal. */
final class Prompt {
  private Prompt() {}

  /** Whether standard input and output are a terminal. */
  @SuppressWarnings("SystemConsoleNull") // It is null without a terminal before Java 22.
  static boolean hasTerminal() {
    Console console = System.console();
    try {
      return console != null
          && (Runtime.version().feature() < 22
              || (Boolean) Console.class.getMethod("isTerminal").invoke(console));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Java 22 has Console.isTerminal", e);
    }
  }

  /** Reads a password without echo, or fails by naming the variable that could have held it. */
  static String password(String question, String variable) {
    char[] typed =
        hasTerminal()
            ? Objects.requireNonNull(System.console()).readPassword("%s: ", question)
            : null;
    if (typed == null) {
      throw new IllegalArgumentException(
          "a password is needed and there is no terminal to ask on; set " + variable);
    }
    return new String(typed);
  }
}
