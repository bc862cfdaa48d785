package dev.tendril.server.http;

import com.google.common.base.Ascii;
import com.google.common.base.Strings;
import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import dev.tendril.server.access.AccessException;
import io.javalin.http.Context;

/**
 * Refuses what a browser sends for another site's page. This is a second guard: credentials travel
 * only in a header that no browser adds by itself.
 *
 * @param isPrivate whether the port is plain and on loopback. A site could then point a name of its
 *     own at it, so only an address or {@code localhost} is taken for its name.
 */
record OtherSites(boolean isPrivate) {
  void refuse(Context context) {
    String host = Strings.nullToEmpty(context.header("Host"));
    if (isPrivate && !host.isEmpty() && !isLocal(HostAndPort.fromString(host).getHost())) {
      throw AccessException.forbidden(
          "call this port 'localhost' or by its address; a proxy should send 'Host: localhost'");
    }
    // Following a link to the explorer is how a view is shared.
    if (!context.path().equals("/") && isFromElsewhere(context, host)) {
      throw AccessException.forbidden("requests from other sites' pages are refused");
    }
  }

  private static boolean isFromElsewhere(Context context, String host) {
    String site = context.header("Sec-Fetch-Site");
    if (site != null) {
      return !site.equals("same-origin") && !site.equals("none");
    }
    String origin = context.header("Origin");
    return origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(host);
  }

  private static boolean isLocal(String name) {
    return InetAddresses.isInetAddress(name) || Ascii.equalsIgnoreCase(name, "localhost");
  }
}
