package example;

import dev.tendril.client.TendrilClient;

/** Logs in, links and traces. */
public final class TraceLinks {
  private TraceLinks() {}

  /** Takes the server's port, if it is not 1717. */
  public static void main(String[] arguments) {
    int port = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 1717;
    try (TendrilClient tendril =
        TendrilClient.to("localhost", port)
            .environment("example")
            .connect("admin", System.getenv("TENDRIL_PASSWORD"))) {
      tendril.link(5, "part", 6);
      System.out.println(tendril.trace(6)); // {part=[5]}
    }
  }
}
