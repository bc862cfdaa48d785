package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tendril.client.TendrilClient;
import dev.tendril.client.TendrilException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.AbstractThrowableAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.io.TempDir;

/** One server for a test class, and a fresh environment for each test. */
abstract class SharedServer {
  private static final AtomicInteger ENVIRONMENTS = new AtomicInteger();

  static Cli cli;
  static ServerProcess server;

  final String environment = "test" + ENVIRONMENTS.incrementAndGet();
  TendrilClient client;

  @BeforeAll
  static void startServer(@TempDir Path folder, TestInfo test) throws IOException {
    cli = new Cli(folder);
    server = test.getTags().contains("http") ? ServerProcess.withHttp(cli) : new ServerProcess(cli);
  }

  @BeforeEach
  void connect() {
    client = server.connect(environment);
  }

  @AfterEach
  void disconnect() {
    client.close();
  }

  @AfterAll
  static void stopServer() {
    server.close();
  }

  static AbstractThrowableAssert<?, ?> assertFails(
      TendrilException.Code code, ThrowingCallable action) {
    return assertThatThrownBy(action)
        .isInstanceOf(TendrilException.class)
        .hasFieldOrPropertyWithValue("code", code);
  }
}
