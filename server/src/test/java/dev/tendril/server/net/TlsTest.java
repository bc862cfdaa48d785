package dev.tendril.server.net;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.net.InetAddresses;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;

class TlsTest {
  @Test
  void anotherMachineMustUseTls() {
    Socket remote =
        new Socket() {
          @Override
          public InetAddress getInetAddress() {
            return InetAddresses.forString("192.0.2.1");
          }

          @Override
          public InputStream getInputStream() {
            return new ByteArrayInputStream(new byte[] {(byte) 0x80, 1});
          }
        };
    assertThatThrownBy(() -> Tls.accept(remote, SSLContext.getDefault()))
        .hasMessageContaining("did not use TLS");
  }
}
