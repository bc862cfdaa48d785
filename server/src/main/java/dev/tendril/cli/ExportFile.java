package dev.tendril.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.tendril.client.Entry;
import dev.tendril.exporter.ExportFormat;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** Where an export goes, and in what format. A file is replaced whole or not at all. */
record ExportFile(String name, ExportFormat format, List<Long> included) {
  private static final String STANDARD_OUTPUT = "-";

  static ExportFile of(String name, @Nullable ExportFormat given) {
    if (given != null || name.equals(STANDARD_OUTPUT)) {
      return new ExportFile(name, given == null ? ExportFormat.JSONL : given, List.of());
    }
    return new ExportFile(
        name,
        ExportFormat.of(name)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "end the name in .jsonl, .csv, .graphml or .dot, or give --format")),
        List.of());
  }

  /** With records to show even if they have no values and no links. */
  ExportFile including(List<Long> records) {
    return new ExportFile(name, format, records);
  }

  void write(Iterable<Entry> entries, Output output, Consumer<String> notices) throws IOException {
    if (name.equals(STANDARD_OUTPUT)) {
      format.write(entries, included, output.raw(), notices);
      return;
    }
    Path file = Path.of(name);
    Map<String, Long> counts;
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      counts = writeTo(Files.newOutputStream(file), entries, notices);
    } else {
      counts = replace(Files.exists(file) ? file.toRealPath() : file, entries, notices);
    }
    output.answer(
        counts,
        "Exported %,d records and %,d links to %s."
            .formatted(counts.get("records"), counts.get("links"), name));
  }

  private Map<String, Long> replace(Path file, Iterable<Entry> entries, Consumer<String> notices)
      throws IOException {
    if (!Files.isDirectory(file.toAbsolutePath().resolveSibling("."))) {
      throw new IOException("there is no folder for " + name);
    }
    Path draft = file.resolveSibling(".tendril-" + UUID.randomUUID());
    try {
      Files.createFile(draft);
      if (Files.exists(file)
          && file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(file));
      }
      Map<String, Long> counts = writeTo(Files.newOutputStream(draft), entries, notices);
      try (FileChannel written = FileChannel.open(draft, WRITE)) {
        written.force(true);
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
      return counts;
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private Map<String, Long> writeTo(
      OutputStream bytes, Iterable<Entry> entries, Consumer<String> notices) throws IOException {
    try (bytes;
        Writer out =
            new BufferedWriter(
                new OutputStreamWriter(
                    name.endsWith(".gz") ? new GZIPOutputStream(bytes) : bytes, UTF_8))) {
      return format.write(entries, included, out, notices);
    }
  }
}
