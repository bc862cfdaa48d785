package dev.tendril.cli;

import static dev.tendril.cli.SampleBicycle.BEARING;
import static dev.tendril.cli.SampleBicycle.CRANK;
import static dev.tendril.cli.SampleBicycle.WHEEL;

import dev.tendril.client.TendrilClient;
import dev.tendril.client.Transaction;
import dev.tendril.server.LocalAddress;
import dev.tendril.server.Server;
import dev.tendril.server.Setup;
import dev.tendril.server.access.Accounts;
import dev.tendril.server.access.Secrets;
import dev.tendril.storage.Database;
import dev.tendril.storage.Durable;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "demo", description = "Take a short tour on a sample, through a temporary server.")
final class DemoCommand implements Callable<Integer> {
  private static final String FIRST_VIEW =
      "/#label=name&badge=total_cost&open=1,2,3,4,5&selected=1";

  private final String password = Secrets.random();

  @Spec CommandSpec spec;

  @Option(
      names = "--serve",
      description = "Then leave the sample open in the explorer, until Ctrl-C.")
  boolean serve;

  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      converter = Count.class,
      description = "The explorer's port (default: a free one).")
  int httpPort;

  @Override
  public Integer call() throws IOException {
    Path data = Files.createTempDirectory("tendril-demo");
    try {
      try (Server server = start(new Setup(data));
          TendrilClient client = connect(server.address())) {
        say("A server is running on " + server.address() + ", with a bicycle's bill of materials.");
        tour(data, client);
      }
      Setup again = new Setup(data);
      try (Server server = start(serve ? again.monitor(httpPort, Duration.ofSeconds(10)) : again)) {
        say("\nThe server has restarted, on " + server.address() + ", and rebuilt its index.");
        show(data, "trace", BEARING, "--show", "name");
        if (serve) {
          leaveOpen(server, data);
        }
      }
    } finally {
      Durable.delete(data);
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
    arguments.addAll(List.of("--data", data.toString(), "--env", Database.DEFAULT_ENVIRONMENT));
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

  private void leaveOpen(Server server, Path data) {
    say("\nLog in as admin, with the password " + password);
    say("To see the costs move: tendril set name=spoke cost 60 --data " + data);
    say("Ctrl-C stops the server and deletes the sample.");
    Lifetime.holdUntilSignal(
        () -> {
          server.close();
          Durable.delete(data);
        },
        spec.commandLine().getOut(),
        "ready at " + server.explorerUrl().orElseThrow() + FIRST_VIEW);
  }

  private Server start(Setup setup) throws IOException {
    Server server = Server.start(setup);
    server.announce(password);
    return server;
  }

  private static TendrilClient connect(LocalAddress address) {
    return TendrilClient.to(address.host(), address.port())
        .connect(Accounts.ADMIN, address.secret());
  }
}
