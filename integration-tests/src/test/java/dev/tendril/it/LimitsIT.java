package dev.tendril.it;

import static dev.tendril.it.SharedServer.assertFails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.client.Batch;
import dev.tendril.client.FindQuery;
import dev.tendril.client.LinkQuery;
import dev.tendril.client.TendrilClient;
import dev.tendril.client.TendrilException.Code;
import dev.tendril.client.Transaction;
import dev.tendril.thrift.Login;
import dev.tendril.thrift.Tendril;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.apache.thrift.protocol.TBinaryProtocol;
import org.apache.thrift.protocol.TMultiplexedProtocol;
import org.apache.thrift.transport.TSocket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LimitsIT {
  private static final int CONNECTIONS = 2048;

  @TempDir Path folder;

  @Test
  void smallHeapRefusesByNameAndGoesOn() throws Exception {
    Cli cli = new Cli(folder);
    cli.variables.put("TENDRIL_JAVA_OPTS", "-Xmx128m");
    try (ServerProcess server = new ServerProcess(cli);
        TendrilClient client = server.connect()) {
      assertFails(Code.LIMIT, () -> client.set(1, "text", "x".repeat(12 << 20)))
          .hasMessageContaining("request");
      try (Transaction transaction = client.begin()) {
        assertFails(
                Code.LIMIT,
                () -> LongStream.range(0, 200).forEach(part -> transaction.write(linksInto(part))))
            .hasMessageContaining("one commit");
      }
      client.write(linksInto(0));
      assertFails(Code.LIMIT, () -> client.trace(Collections.nCopies(5000, 0L), LinkQuery.ALL))
          .hasMessageContaining("a reply");
      assertFails(Code.INVALID, () -> client.find("(".repeat(100_000), FindQuery.ALL))
          .hasMessageContaining("64");
      assertThat(client.stats()).containsEntry("links", 10_000L);
      assertThat(server.log()).doesNotContain("OutOfMemory", ServerProcess.PASSWORD);
    }
  }

  @Test
  void indexThatDoesNotFitSaysHowMuchItNeeds() {
    Cli cli = new Cli(folder);
    String chain =
        LongStream.range(0, 400_000)
            .mapToObj(id -> 3 * id + " " + 3 * (id + 1) + "\n")
            .collect(Collectors.joining());
    cli.line("import", cli.file("chain.txt", chain));
    cli.variables.put("TENDRIL_JAVA_OPTS", "-Xmx32m");
    String advice =
        cli.error(1, "trace", 3).replaceAll("(?s).*needs about .*\\((-Xmx\\d+m)\\).*", "$1");
    cli.variables.put("TENDRIL_JAVA_OPTS", advice);
    assertThat(cli.json("trace", 3).elements().next()).as(advice).hasToString("[0]");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void idleSocketsCannotLockOthersOut(boolean loggedIn) throws Exception {
    List<Socket> idle = new ArrayList<>();
    try (ServerProcess server = new ServerProcess(new Cli(folder))) {
      while (idle.size() < CONNECTIONS) {
        Socket socket = new Socket(ServerProcess.HOST, server.port());
        idle.add(socket);
        if (loggedIn) {
          new Tendril.Client(
                  new TMultiplexedProtocol(new TBinaryProtocol(new TSocket(socket)), "tendril"))
              .login(new Login("admin", ServerProcess.PASSWORD));
        }
      }
      Thread.sleep(loggedIn ? 1100 : 0);
      try (TendrilClient client = server.connect()) {
        assertThat(client.link(1, "k", 2).changed()).isTrue();
      }
      idle.get(0).setSoTimeout(30_000);
      assertThat(idle.get(0).getInputStream().read()).isEqualTo(-1);
    } finally {
      for (Socket socket : idle) {
        socket.close();
      }
    }
  }

  private static Batch linksInto(long hub) {
    Batch batch = new Batch();
    LongStream.range(0, 10_000).forEach(id -> batch.link(id, "k", hub));
    return batch;
  }
}
