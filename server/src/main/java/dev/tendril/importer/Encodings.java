package dev.tendril.importer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Works out a file's encoding: by its mark, its declaration or its bytes. */
final class Encodings {
  private static final int SAMPLE_BYTES = 4096;
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final Pattern XML_DECLARATION =
      Pattern.compile("\\s*<\\?xml[^>]*encoding=[\"']([A-Za-z][\\w-]*)");

  /** Western languages have accented letters here and there, other scripts in whole words. */
  private static final Pattern NOT_WESTERN =
      Pattern.compile("[\\x80-\\xFF]{4}|[\\x81\\x8D\\x8F\\x90\\x9D]");

  /** UTF-8's Latin letters and punctuation, as no Western text has them byte by byte. */
  private static final Pattern PART_UTF8 =
      Pattern.compile("[\\xC2-\\xC5][\\x80-\\xBF]|\\xE2[\\x80-\\x84][\\x80-\\xBF]");

  interface Opener {
    InputStream open() throws IOException;
  }

  private Encodings() {}

  static Charset detect(String name, Opener file, @Nullable Charset given, Notices notices)
      throws IOException {
    String sample;
    try (InputStream bytes = file.open()) {
      sample = new String(bytes.readNBytes(SAMPLE_BYTES), ISO_8859_1);
    }
    if (sample.startsWith("PK\3\4") || sample.startsWith("\u00D0\u00CF\u0011\u00E0")) {
      throw new IllegalArgumentException(
          name + " is a workbook or a zip file; save it as CSV or unpack it");
    }
    Charset marked = marked(sample);
    if (marked != null || given != null) {
      return marked != null ? marked : Objects.requireNonNull(given);
    }
    if (sample.indexOf(0) >= 0) {
      return unmarkedUtf16(name, sample);
    }
    Matcher declared = XML_DECLARATION.matcher(sample);
    if (declared.lookingAt()
        && !declared.group(1).regionMatches(true, 0, "UTF", 0, 3)
        && Charset.isSupported(declared.group(1))) {
      return Charset.forName(declared.group(1));
    }
    try (Reader text = new InputStreamReader(file.open(), UTF_8.newDecoder())) {
      text.transferTo(Writer.nullWriter());
      return UTF_8;
    } catch (CharacterCodingException e) {
      return western(name, file, notices);
    }
  }

  private static @Nullable Charset marked(String sample) {
    if (sample.startsWith("\u00FF\u00FE\0\0")) {
      return Charset.forName("UTF-32LE");
    } else if (sample.startsWith("\0\0\u00FE\u00FF")) {
      return Charset.forName("UTF-32BE");
    } else if (sample.startsWith("\u00FF\u00FE")) {
      return UTF_16LE;
    } else if (sample.startsWith("\u00FE\u00FF")) {
      return UTF_16BE;
    }
    return sample.startsWith("\u00EF\u00BB\u00BF") ? UTF_8 : null;
  }

  /** ASCII characters, which delimiters and digits are, have a zero in every other byte. */
  private static Charset unmarkedUtf16(String name, String sample) {
    int[] zeros = new int[2];
    for (int at = 0; at < sample.length(); at++) {
      zeros[at % 2] += sample.charAt(at) == 0 ? 1 : 0;
    }
    int most = Math.max(zeros[0], zeros[1]);
    if (most < sample.length() / 10 || Math.min(zeros[0], zeros[1]) > most / 10) {
      throw new IllegalArgumentException(
          name + " has zero bytes, so it is not text; if it is, give its --encoding");
    }
    return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
  }

  private static Charset western(String name, Opener file, Notices notices) throws IOException {
    String notice = null;
    try (BufferedReader lines =
        new BufferedReader(new InputStreamReader(file.open(), ISO_8859_1))) {
      long number = 1;
      for (String line = lines.readLine(); line != null; line = lines.readLine(), number++) {
        if (line.chars().allMatch(next -> next < 0x80)) {
          continue;
        }
        if (NOT_WESTERN.matcher(line).find() || PART_UTF8.matcher(line).find() || isUtf8(line)) {
          throw new IllegalArgumentException(
              "%s:%d: the file is not all UTF-8, nor Western European text; give its --encoding, such as windows-1251"
                  .formatted(name, number));
        }
        if (notice == null) {
          notice =
              "%s is not UTF-8 and is read as windows-1252, so line %d is %s; if that is wrong, give its --encoding"
                  .formatted(
                      name, number, BadRow.quote(new String(line.getBytes(ISO_8859_1), WESTERN)));
          notices.say(notice);
        }
      }
    }
    return WESTERN;
  }

  private static boolean isUtf8(String bytes) {
    return Utf8.isWellFormed(bytes.getBytes(ISO_8859_1));
  }
}
