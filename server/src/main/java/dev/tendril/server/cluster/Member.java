package dev.tendril.server.cluster;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import com.google.common.net.HostAndPort;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.ratis.protocol.RaftPeer;
import org.apache.ratis.protocol.RaftPeerId;

/** A node, and the address at which the other nodes reach it. */
public record Member(String id, HostAndPort address) {
  private static final Pattern ID = Pattern.compile("[\\w.-]{1,64}");

  /** Reads {@code ID=HOST:PORT}. */
  public static Member parse(String text) {
    List<String> parts = Splitter.on('=').trimResults().splitToList(text);
    boolean isWhole =
        parts.size() == 2
            && ID.matcher(parts.get(0)).matches()
            && parts.get(1).matches(".+:[1-9]\\d{0,4}");
    checkArgument(
        isWhole,
        "'%s' is not a node: write ID=HOST:PORT, with an id of 1 to 64 letters, digits or _.-",
        Ascii.truncate(text, 100, "..."));
    return new Member(parts.get(0), HostAndPort.fromString(parts.get(1)));
  }

  static Member of(RaftPeer peer) {
    return new Member(idOf(peer.getId()), HostAndPort.fromString(peer.getAddress()));
  }

  static String idOf(RaftPeerId peer) {
    return peer.toString().substring(0, peer.toString().lastIndexOf('_'));
  }

  /**
   * Ratis never looks up an id's address twice, so a node that has moved must be another peer to
   * it.
   */
  RaftPeer peer() {
    return RaftPeer.newBuilder()
        .setId(id + "_" + Integer.toHexString(address.toString().hashCode()))
        .setAddress(address.toString())
        .build();
  }

  /** A name that does not resolve yet counts as another machine's. */
  boolean isOnLoopback() {
    try {
      return Arrays.stream(InetAddress.getAllByName(address.getHost()))
          .allMatch(InetAddress::isLoopbackAddress);
    } catch (UnknownHostException e) {
      return false;
    }
  }

  @Override
  public String toString() {
    return id + "=" + address;
  }
}
