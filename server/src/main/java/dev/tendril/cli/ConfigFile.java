package dev.tendril.cli;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import dev.tendril.cli.Settings.Given;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine.Model.OptionSpec;

/** Lines of {@code name = value}, where a name is a flag without its dashes. */
final class ConfigFile {
  private static final int MOST_BYTES = 1 << 20;
  private static final Pattern LINE =
      Pattern.compile("([^=\\s]+)\\s*=\\s*(?:\"([^\"]*)\"|'([^']*)'|([^\\s\"'#].*?))(?:\\s+#.*)?");

  private ConfigFile() {}

  /** A relative path in the file counts from the file's own folder. */
  static Collection<Given> read(Path file, Map<String, OptionSpec> known) {
    Map<String, Given> settings = new LinkedHashMap<>();
    List<String> lines = linesOf(file);
    for (int i = 0; i < lines.size(); i++) {
      String line = CharMatcher.whitespace().trimFrom(lines.get(i));
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      String place = file + ":" + (i + 1);
      Matcher parts = LINE.matcher(line);
      checkArgument(parts.matches(), "%s: expected NAME = VALUE", place);
      String name = parts.group(1);
      OptionSpec option = known.get(name);
      if (option == null) {
        throw new IllegalArgumentException(place + ": " + unknown(name, known.keySet()));
      }
      String value =
          Stream.of(2, 3, 4).map(parts::group).filter(Objects::nonNull).findFirst().orElseThrow();
      value = option.type() == Path.class ? pathOf(value, file, place) : value;
      checkArgument(
          settings.put(name, new Given(name, value, place)) == null,
          "%s: '%s' is set twice",
          place,
          name);
    }
    return settings.values();
  }

  private static String pathOf(String value, Path file, String place) {
    checkArgument(
        !value.startsWith("~"), "%s: only a shell expands ~, so write the path out", place);
    return file.resolveSibling(value).toString();
  }

  private static String unknown(String name, Set<String> known) {
    if (name.equals("password")) {
      return "a password is taken only from " + Target.PASSWORD_VARIABLE;
    }
    return "'%s' is not a setting%s"
        .formatted(
            Ascii.truncate(name, 60, "..."),
            Spelling.nearest(Ascii.toLowerCase(Ascii.truncate(name, 60, "")), known)
                .map(meant -> "; did you mean '" + meant + "'?")
                .orElse(""));
  }

  private static List<String> linesOf(Path file) {
    checkArgument(!Files.isDirectory(file), "%s is a folder, not a config file", file);
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MOST_BYTES + 1);
      checkArgument(bytes.length <= MOST_BYTES, "%s is past the limit of 1 MiB", file);
      boolean isWide = bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE;
      String text =
          (isWide ? StandardCharsets.UTF_16 : UTF_8)
              .newDecoder()
              .decode(ByteBuffer.wrap(bytes))
              .toString();
      return text.replaceFirst("^\uFEFF", "").lines().toList();
    } catch (CharacterCodingException e) {
      throw new IllegalArgumentException(file + " is not UTF-8 text", e);
    } catch (IOException e) {
      throw new IllegalArgumentException(TendrilCommand.describe(e), e);
    }
  }
}
