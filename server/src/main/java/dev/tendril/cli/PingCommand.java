package dev.tendril.cli;

import java.io.IOException;
import java.util.Map;
import picocli.CommandLine.Command;

@Command(
    name = "ping",
    description = "Succeed if a server answers. It never opens the database itself.")
final class PingCommand extends DatabaseCommand {
  @Override
  void run(Session session, Output output) throws IOException {
    try (Target.Reached reached = root().target.reachServer()) {
      output.answer(Map.of("time", reached.client().now()), "The server answers.");
    }
  }
}
