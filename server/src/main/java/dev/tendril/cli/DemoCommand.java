package dev.tendril.cli;

import static dev.tendril.cli.SampleBicycle.BEARING;
import static dev.tendril.cli.SampleBicycle.CRANK;
import static dev.tendril.cli.SampleBicycle.WHEEL;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.tendril.client.TendrilClient;
import dev.tendril.client.Transaction;
import dev.tendril.server.LocalAddress;
import dev.tendril.server.Server;
import dev.tendril.server.access.Accounts;
import dev.tendril.storage.Database;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(name = "demo", description = "Take a short tour on a sample, through a temporary server.")
final class DemoCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    Path data = Files.createTempDirectory("tendril-demo");
    try {
      try (Server server = start(data);
          TendrilClient client = connect(server.address())) {
        say("A server is running on " + server.address() + ", with a bicycle's bill of materials.");
        tour(data, client);
      }
      try (Server server = start(data)) {
        say("\nThe server has restarted, on " + server.address() + ", and rebuilt its index.");
        show(data, "trace", BEARING, "--show", "name");
      }
    } finally {
      MoreFiles.deleteRecursively(data, RecursiveDeleteOption.ALLOW_INSECURE);
    }
    say("\nNow try your own data: tendril import FILE, then tendril trace ID.");
    return ExitCode.OK;
  }

  private void tour(Path data, TendrilClient client) {
    long loaded = client.write(SampleBicycle.writes()).time();
    say("\nWhat is a wheel (record " + WHEEL + ") made of?");
    show(data, "follows", WHEEL, "--show", "name");
    say("\nWhat uses the bearing (record " + BEARING + ")?");
    show(data, "trace", BEARING, "--show", "name");

    say("\nA derived key adds up the cost, in cents, through every level of parts.");
    show(data, "define", "total_cost", "coalesce(cost, 0) + sum(out(part), total_cost * link.qty)");
    show(data, "get", SampleBicycle.BICYCLE, "name", "total_cost");
    say("\nThe bearing's price rises by 50. The bicycle has eight, and knows in the same commit.");
    show(data, "set", BEARING, "cost", 300);
    show(data, "get", SampleBicycle.BICYCLE, "name", "total_cost");
    say("\nA transaction deletes the bearing, and then rolls back.");
    try (Transaction transaction = client.begin()) {
      transaction.delete(BEARING);
      say("  inside it, trace gives   " + transaction.trace(BEARING));
      say("  everyone else still sees " + client.trace(BEARING));
      transaction.abort();
      say("  and after the rollback   " + client.trace(BEARING));
    }

    say("\nThe crank stops using the bearing.");
    show(data, "unlink", CRANK, "part", BEARING);
    show(data, "trace", BEARING, "--show", "name");
    say("\nThe past is still there.");
    show(data, "trace", BEARING, "--show", "name", "--at", loaded);
  }

  /** Runs a real command against the demo's server, and prints it with its output. */
  private void show(Path data, Object... words) {
    List<String> arguments = new ArrayList<>();
    for (Object word : words) {
      arguments.add(word.toString());
    }
    say(
        "  $ tendril "
            + arguments.stream()
                .map(word -> word.contains(" ") ? "'" + word + "'" : word)
                .collect(Collectors.joining(" ")));
    arguments.addAll(List.of("--data", data.toString()));
    StringWriter output = new StringWriter();
    PrintWriter writer = new PrintWriter(output);
    if (TendrilCommand.run(writer, writer, arguments.toArray(String[]::new)) != ExitCode.OK) {
      throw new IllegalStateException(output.toString().strip());
    }
    output.toString().lines().forEach(line -> say("  " + line));
  }

  private void say(String line) {
    spec.commandLine().getOut().println(line);
    spec.commandLine().getOut().flush();
  }

  private static Server start(Path data) throws IOException {
    InetSocketAddress anyPort = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    Server server = Server.start(data, new Database.Options(), anyPort);
    server.announce(null);
    return server;
  }

  private static TendrilClient connect(LocalAddress address) {
    return TendrilClient.to(address.host(), address.port())
        .connect(Accounts.ADMIN, address.secret());
  }
}
