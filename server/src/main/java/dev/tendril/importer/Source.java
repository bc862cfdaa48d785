package dev.tendril.importer;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.LongConsumer;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** One file as text, whatever its compression and encoding. It can be read more than once. */
final class Source {
  private static final int BUFFER = 1 << 16;
  private static final int HEAD_CHARACTERS = 1 << 18;

  /** As the user gave it. */
  final String name;

  /** The start of the text, ending with a whole line unless the first is very long. */
  final String head;

  final boolean headIsAll;

  private final Path file;
  private final Charset charset;

  Source(String name, Path file, @Nullable Charset given, Notices notices) throws IOException {
    this.name = name;
    this.file = file;
    charset = Encodings.detect(name, () -> bytes(file, count -> {}), given, notices);
    try (BufferedReader text = open(count -> {})) {
      char[] start = new char[HEAD_CHARACTERS];
      int length = 0;
      for (int read = 0;
          read >= 0 && length < start.length;
          read = text.read(start, length, start.length - length)) {
        length += read;
      }
      String read = new String(start, 0, length);
      int lastBreak = Math.max(read.lastIndexOf('\n'), read.lastIndexOf('\r'));
      headIsAll = length < start.length;
      head = headIsAll || lastBreak < 0 ? read : read.substring(0, lastBreak);
    }
  }

  /**
   * The text, less any byte-order mark. {@code progress} is told of the file's bytes as they go.
   */
  BufferedReader open(LongConsumer progress) throws IOException {
    BufferedReader text =
        new BufferedReader(
            new InputStreamReader(bytes(file, progress), charset.newDecoder()), BUFFER);
    try {
      text.mark(1);
      if (text.read() != '\uFEFF') {
        text.reset();
      }
      return text;
    } catch (IOException e) {
      text.close();
      throw e;
    }
  }

  long size() throws IOException {
    return Files.size(file);
  }

  /** In lower case, and under any {@code .gz}. */
  String extension() {
    return com.google.common.io.Files.getFileExtension(plainName());
  }

  /** The name in lower case with no folder or extension. */
  String stem() {
    return com.google.common.io.Files.getNameWithoutExtension(plainName());
  }

  private String plainName() {
    return name.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "");
  }

  private static InputStream bytes(Path file, LongConsumer progress) throws IOException {
    InputStream counted =
        new FilterInputStream(Files.newInputStream(file)) {
          @Override
          public int read(byte[] buffer, int offset, int length) throws IOException {
            int count = in.read(buffer, offset, length);
            progress.accept(Math.max(0, count));
            return count;
          }
        };
    InputStream raw = new BufferedInputStream(counted, BUFFER);
    try {
      raw.mark(2);
      boolean gzipped = (raw.read() | raw.read() << Byte.SIZE) == GZIPInputStream.GZIP_MAGIC;
      raw.reset();
      return gzipped ? new GZIPInputStream(raw, BUFFER) : raw;
    } catch (IOException e) {
      raw.close();
      throw e;
    }
  }
}
