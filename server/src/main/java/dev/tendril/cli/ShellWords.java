package dev.tendril.cli;

import java.util.ArrayList;
import java.util.List;

/** Cuts a line into words as a POSIX shell does, with its quotes and comments but no expansions. */
final class ShellWords {
  private ShellWords() {}

  static List<String> split(String line) {
    List<String> words = new ArrayList<>();
    StringBuilder word = null;
    char quote = 0;
    for (int at = 0; at < line.length(); at++) {
      char next = line.charAt(at);
      if (quote == 0 && (next == ' ' || next == '\t')) {
        if (word != null) {
          words.add(word.toString());
        }
        word = null;
        continue;
      }
      if (word == null && next == '#') {
        break;
      }
      word = word == null ? new StringBuilder() : word;
      if (quote == 0 ? next == '\'' || next == '"' : next == quote) {
        quote = quote == 0 ? next : 0;
      } else if (next == '\\' && at + 1 < line.length() && escapes(quote, line.charAt(at + 1))) {
        word.append(line.charAt(++at));
      } else {
        word.append(next);
      }
    }
    if (quote != 0) {
      throw new IllegalArgumentException("a " + quote + " is never closed");
    }
    if (word != null) {
      words.add(word.toString());
    }
    return words;
  }

  private static boolean escapes(char quote, char following) {
    return quote == 0 || (quote == '"' && "\"\\$`".indexOf(following) >= 0);
  }
}
