package dev.tendril.server.net;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** TLS from PEM files. */
public final class Tls {
  private static final int HANDSHAKE_BYTE = 0x16;
  private static final char[] NO_PASSWORD = {};
  private static final Pattern KEY = Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END");

  private Tls() {}

  /** For a server with this certificate chain and unencrypted PKCS #8 key. */
  public static SSLContext serving(Path certificates, Path key) throws IOException {
    Matcher pem = KEY.matcher(Files.readString(key, StandardCharsets.ISO_8859_1));
    if (!pem.find()) {
      throw new IOException(
          key
              + " has no BEGIN PRIVATE KEY; if it is a key, convert it with 'openssl pkcs8 -topk8 -nocrypt'");
    }
    Certificate[] chain = read(certificates);
    try {
      PrivateKey secret =
          KeyFactory.getInstance(chain[0].getPublicKey().getAlgorithm())
              .generatePrivate(
                  new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1))));
      checkPair(secret, chain[0]);
      KeyStore store = emptyStore();
      store.setKeyEntry("server", secret, NO_PASSWORD, chain);
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(store, NO_PASSWORD);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys.getKeyManagers(), null, null);
      return context;
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new IOException(key + " is not a key for " + certificates, e);
    }
  }

  /** For a client that trusts these certificates, or (null) those that Java does. */
  public static SSLContext trusting(@Nullable Path certificates) throws IOException {
    try {
      if (certificates == null) {
        return SSLContext.getDefault();
      }
      KeyStore store = emptyStore();
      for (Certificate certificate : read(certificates)) {
        store.setCertificateEntry("trusted" + store.size(), certificate);
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(store);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new IOException("cannot set up TLS: " + e.getMessage(), e);
    }
  }

  /**
   * Tells TLS by the client's first byte. Only this machine may do without, which local commands
   * and Concourse's drivers need to.
   */
  static SocketTransport accept(Socket socket, SSLContext context) throws IOException {
    byte[] first = socket.getInputStream().readNBytes(1);
    InputStream consumed = new ByteArrayInputStream(first);
    if (first.length > 0 && first[0] == HANDSHAKE_BYTE) {
      Socket secure = context.getSocketFactory().createSocket(socket, consumed, true);
      return new SocketTransport(secure.getInputStream(), secure.getOutputStream());
    } else if (!socket.getInetAddress().isLoopbackAddress()) {
      throw new IOException("the client did not use TLS");
    }
    return new SocketTransport(
        new SequenceInputStream(consumed, socket.getInputStream()), socket.getOutputStream());
  }

  /** Otherwise a wrong key shows only as every handshake failing. */
  private static void checkPair(PrivateKey secret, Certificate certificate)
      throws GeneralSecurityException {
    Signature signature =
        Signature.getInstance(
            switch (secret.getAlgorithm()) {
              case "RSA" -> "SHA256withRSA";
              case "EC" -> "SHA256withECDSA";
              default -> secret.getAlgorithm();
            });
    signature.initSign(secret);
    byte[] signed = signature.sign();
    signature.initVerify(certificate.getPublicKey());
    if (!signature.verify(signed)) {
      throw new GeneralSecurityException("the certificate is for another key");
    }
  }

  private static Certificate[] read(Path file) throws IOException {
    try (InputStream bytes = Files.newInputStream(file)) {
      Certificate[] all =
          CertificateFactory.getInstance("X.509")
              .generateCertificates(bytes)
              .toArray(Certificate[]::new);
      if (all.length == 0) {
        throw new IOException(file + " holds no certificate");
      }
      return all;
    } catch (GeneralSecurityException e) {
      throw new IOException(file + " is not a PEM certificate: " + e.getMessage(), e);
    }
  }

  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    return store;
  }
}
