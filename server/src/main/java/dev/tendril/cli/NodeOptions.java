package dev.tendril.cli;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Splitter;
import dev.tendril.server.cluster.Member;
import dev.tendril.server.cluster.NodeSetup;
import dev.tendril.server.net.Tls;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

/** The options of {@code serve} that make it a node of a cluster. */
final class NodeOptions {
  @Option(names = "--node", paramLabel = "ID", description = "Run as this node of a cluster.")
  @Nullable String id;

  @Option(
      names = "--peers",
      paramLabel = "ID=HOST:PORT,...",
      description = "This node and the others, each with a port for the traffic between them.")
  @Nullable String peers;

  @Option(
      names = "--peer-cert",
      paramLabel = "FILE",
      description = "This node's certificate for mutual TLS, as PEM.")
  @Nullable Path certificates;

  @Option(names = "--peer-key", paramLabel = "FILE", description = "Its private key, as PEM.")
  @Nullable Path key;

  @Option(
      names = "--peer-ca",
      paramLabel = "FILE",
      description = "The authority that signs the nodes' certificates, and no others.")
  @Nullable Path authorities;

  @Option(names = "--insecure-peers", description = "Reach other machines' nodes without TLS.")
  boolean insecure;

  @Option(
      names = "--snapshot-every",
      paramLabel = "N",
      converter = Count.class,
      description = "Trim the cluster's log after this many entries (default: 100000).")
  int snapshotEvery = 100_000;

  /** Null for a single server. */
  @Nullable NodeSetup setup() throws IOException {
    if (id == null || peers == null) {
      checkArgument(
          Stream.of(id, peers, certificates, key, authorities).allMatch(Objects::isNull)
              && !insecure,
          "a node of a cluster needs both --node and --peers");
      return null;
    }
    List<Member> members =
        Splitter.on(',').omitEmptyStrings().splitToStream(peers).map(Member::parse).toList();
    return new NodeSetup(
        id,
        members,
        tls(),
        insecure,
        snapshotEvery,
        () -> Runtime.getRuntime().halt(ExitCode.SOFTWARE));
  }

  private NodeSetup.@Nullable PemFiles tls() throws IOException {
    if (certificates == null || key == null || authorities == null) {
      checkArgument(
          certificates == null && key == null && authorities == null,
          "mutual TLS needs all of --peer-cert, --peer-key and --peer-ca");
      return null;
    }
    // Ratis would fail later, and without naming the file.
    Tls.serving(certificates, key);
    Tls.trusting(authorities);
    return new NodeSetup.PemFiles(certificates, key, authorities);
  }
}
