package com.cinchapi.lib.config;

import com.cinchapi.lib.config.read.Interpreter;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/** Stands in for a class that the stock driver needs and Maven Central lacks. Reads no files. */
public class Configuration {
  private final Map<String, Object> settings = new HashMap<>();

  protected Configuration(String prefix, Path... files) {}

  public void set(String key, Object value) {
    settings.put(key, value);
  }

  @SuppressWarnings("unchecked")
  public <T> T getOrDefault(String key, T otherwise) {
    return (T) settings.getOrDefault(key, otherwise);
  }

  public <T> T getOrDefault(String key, Interpreter interpreter, T otherwise) {
    return getOrDefault(key, otherwise);
  }
}
