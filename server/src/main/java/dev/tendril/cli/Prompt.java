package dev.tendril.cli;

import java.io.Console;

/** Asks the person at the terminal. */
final class Prompt {
  private Prompt() {}

  /** Reads a password without echo, or fails by naming the variable that could have held it. */
  @SuppressWarnings("SystemConsoleNull") // It is null without a terminal before Java 22.
  static String password(String question, String variable) {
    Console console = System.console();
    char[] typed = console == null ? null : console.readPassword("%s: ", question);
    if (typed == null) {
      throw new IllegalArgumentException(
          "a password is needed and there is no terminal to ask on; set " + variable);
    }
    return new String(typed);
  }
}
