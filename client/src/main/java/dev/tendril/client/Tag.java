package dev.tendril.client;

/** Text that search leaves out. Only an export gives it back as this; other reads give a string. */
public record Tag(String text) {
  @Override
  public String toString() {
    return text;
  }
}
