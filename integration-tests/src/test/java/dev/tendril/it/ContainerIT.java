package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.testcontainers.DockerClientFactory;

class ContainerIT extends CrashIT {
  @BeforeEach
  void needsAnEngine() {
    assumeTrue(
        System.getProperty("os.name").equals("Linux")
            && DockerClientFactory.instance().isDockerAvailable(),
        "no Docker engine on Linux");
  }

  @Override
  TestServer launch(Cli cli, Object... flags) {
    return new ServerContainer(flags);
  }

  @Test
  void imageIsNotRootAndPassesItsOwnHealthCheck() throws Exception {
    try (ServerContainer server = new ServerContainer()) {
      var config = server.container.getContainerInfo().getConfig();
      assertThat(config.getUser()).isEqualTo("10001:10001");
      String[] check = config.getHealthcheck().getTest().stream().skip(1).toArray(String[]::new);
      assertThat(server.container.execInContainer(check).getStdout()).contains("answers");
    }
  }
}
