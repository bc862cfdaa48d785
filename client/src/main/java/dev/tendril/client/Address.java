package dev.tendril.client;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a server listens. */
record Address(String host, int port) {
  private static final int DEFAULT_PORT = 1717;
  private static final Pattern FORM = Pattern.compile("(?:\\[(.+)]|([^:\\s]+))(?::(\\d{1,5}))?");

  static Address parse(String text) {
    Matcher parts = FORM.matcher(text.strip());
    int port =
        !parts.matches()
            ? 0
            : parts.group(3) == null ? DEFAULT_PORT : Integer.parseInt(parts.group(3));
    if (port < 1 || port > 0xFFFF) {
      throw new IllegalArgumentException(
          "'" + text + "' is not an address: write HOST or HOST:PORT");
    }
    return new Address(Objects.requireNonNullElse(parts.group(1), parts.group(2)), port);
  }

  @Override
  public String toString() {
    return host + ":" + port;
  }
}
