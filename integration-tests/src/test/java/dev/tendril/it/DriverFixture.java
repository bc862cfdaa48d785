package dev.tendril.it;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.cinchapi.concourse.Concourse;
import java.util.Collection;
import java.util.Map;
import org.assertj.core.api.AbstractStringAssert;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Two connections of the stock Concourse driver to the test's environment. */
abstract class DriverFixture extends SharedServer {
  Concourse db;
  Concourse other;

  @BeforeEach
  void connectDrivers() {
    db = driver("admin", ServerProcess.PASSWORD);
    other = Concourse.copyExistingConnection(db);
  }

  @AfterEach
  void closeDrivers() {
    db.close();
    other.close();
  }

  Concourse driver(String user, String password) {
    return Concourse.connect(ServerProcess.HOST, server.port(), user, password, environment);
  }

  /** Note the driver's own order of arguments, which has the target first. */
  void link(long source, String key, long... targets) {
    for (long target : targets) {
      db.link(key, target, source);
    }
  }

  void add(long record, String key, Object... values) {
    for (Object value : values) {
      db.add(key, value, record);
    }
  }

  /** As text, which also shows the order of sets and maps. */
  static AbstractStringAssert<?> assertText(Object actual) {
    return assertThat(plain(actual));
  }

  private static String plain(Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> plain(entry.getKey()) + "=" + plain(entry.getValue()))
          .collect(joining(", ", "{", "}"));
    }
    if (value instanceof Collection<?> all) {
      return all.stream().map(DriverFixture::plain).collect(joining(", ", "[", "]"));
    }
    return String.valueOf(value);
  }
}
