package dev.tendril.it;

import com.github.dockerjava.api.DockerClient;
import com.github.dockerjava.api.model.Bind;
import com.github.dockerjava.api.model.Volume;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.images.builder.ImageFromDockerfile;

/** The server in the project's image, on the host's network, with one volume for all its starts. */
final class ServerContainer extends TestServer {
  private static String image;

  private final DockerClient docker = DockerClientFactory.lazyClient();
  private final String volume = docker.createVolumeCmd().exec().getName();
  private final List<String> flags;
  GenericContainer<?> container;

  ServerContainer(Object... flags) {
    this.flags = Stream.of(flags).map(Object::toString).toList();
    start();
  }

  @Override
  void start() {
    kill();
    container =
        new GenericContainer<>(image())
            .withImagePullPolicy(name -> false)
            .withNetworkMode("host")
            .withEnv("TENDRIL_PASSWORD", PASSWORD)
            .withCommand(
                Stream.concat(
                        Stream.of("serve", "--no-http", "--bind", HOST, "--port", "" + port()),
                        flags.stream())
                    .toArray(String[]::new))
            .withCreateContainerCmdModifier(
                create -> create.getHostConfig().withBinds(new Bind(volume, new Volume("/data"))))
            .waitingFor(Wait.forLogMessage("ready on .*\\n", 1));
    container.start();
    takePortFrom(
        log().lines().filter(line -> line.startsWith("ready on")).findFirst().orElseThrow());
  }

  @Override
  int stop() {
    docker.killContainerCmd(container.getContainerId()).withSignal("TERM").exec();
    return docker.waitContainerCmd(container.getContainerId()).start().awaitStatusCode();
  }

  @Override
  void kill() {
    if (container != null) {
      // Sends SIGKILL, and removes the container but not a volume with a name.
      container.stop();
      container = null;
    }
  }

  @Override
  String log() {
    return container.getLogs();
  }

  @Override
  public void close() {
    kill();
    docker.removeVolumeCmd(volume).exec();
  }

  private static synchronized String image() {
    if (image == null) {
      ImageFromDockerfile build = new ImageFromDockerfile();
      Stream.of("Dockerfile", "config/data-volume.txt", "server/target/tendril.jar")
          .forEach(file -> build.withFileFromPath(file, Cli.ROOT.resolve(file)));
      Optional.ofNullable(System.getenv("TENDRIL_TEST_BASE_IMAGE"))
          .ifPresent(base -> build.withBuildArg("BASE", base));
      image = build.get();
    }
    return image;
  }
}
