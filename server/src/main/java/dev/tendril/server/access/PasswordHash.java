package dev.tendril.server.access;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

/** A slow salted hash, stored as {@code pbkdf2-sha256$ITERATIONS$SALT$HASH} in hexadecimal. */
final class PasswordHash {
  /** The property is for tests, which start hundreds of servers. */
  private static final int ITERATIONS = Integer.getInteger("tendril.test.hashRounds", 600_000);

  private static final int HASH_BITS = 256;

  private PasswordHash() {}

  static String of(String password) {
    String salt = Secrets.random();
    String hash = HexFormat.of().formatHex(derive(password, salt, ITERATIONS));
    return String.join("$", "pbkdf2-sha256", Integer.toString(ITERATIONS), salt, hash);
  }

  static boolean matches(String stored, String password) {
    String[] parts = stored.split("\\$", -1);
    return MessageDigest.isEqual(
        HexFormat.of().parseHex(parts[3]), derive(password, parts[2], Integer.parseInt(parts[1])));
  }

  private static byte[] derive(String password, String salt, int iterations) {
    PBEKeySpec input =
        new PBEKeySpec(
            password.toCharArray(), HexFormat.of().parseHex(salt), iterations, HASH_BITS);
    try {
      return SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
          .generateSecret(input)
          .getEncoded();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java lacks PBKDF2", e);
    }
  }
}
