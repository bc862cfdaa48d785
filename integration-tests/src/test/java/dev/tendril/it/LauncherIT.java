package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code ./tendril} in a checkout whose Maven finds nothing to change. */
class LauncherIT {
  @TempDir Path root;

  @Test
  void buildsOnceAfterAChangeThatLeavesTheJarAsItWas() throws IOException {
    Files.setLastModifiedTime(file("server/target/tendril.jar", ""), FileTime.fromMillis(0));
    file("pom.xml", "");
    file("server/pom.xml", "");
    Files.createDirectories(root.resolve("server/src/main"));
    file("server/src/dist/bin/tendril", "#!/bin/sh\necho ran\n");
    file("bin/mvn", "#!/bin/sh\n");
    Cli cli = new Cli(root, file("tendril", Files.readString(Cli.ROOT.resolve("tendril"))));
    cli.variables.put("PATH", root.resolve("bin") + ":" + System.getenv("PATH"));

    assertThat(cli.run().err()).startsWith("Building");
    assertThat(cli.run()).isEqualTo(new Cli.Result(0, "ran\n", ""));
  }

  private Path file(String name, String content) throws IOException {
    Path file = root.resolve(name);
    Files.createDirectories(file.getParent());
    assertThat(Files.writeString(file, content).toFile().setExecutable(true)).isTrue();
    return file;
  }
}
