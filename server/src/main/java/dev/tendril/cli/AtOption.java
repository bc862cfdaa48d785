package dev.tendril.cli;

import dev.tendril.client.FindQuery;
import dev.tendril.client.LinkQuery;
import dev.tendril.client.ReadQuery;
import dev.tendril.text.Times;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The time that a command reads at. */
final class AtOption {
  @Option(
      names = "--at",
      paramLabel = "TIME",
      converter = Converter.class,
      description = "Read the past: microseconds, ISO 8601, or a phrase such as '2 hours ago'.")
  @Nullable Long time;

  LinkQuery links() {
    return time == null ? LinkQuery.ALL : LinkQuery.ALL.at(time);
  }

  FindQuery matches() {
    return time == null ? FindQuery.ALL : FindQuery.ALL.at(time);
  }

  ReadQuery values() {
    return time == null ? ReadQuery.ALL : ReadQuery.ALL.at(time);
  }

  static final class Converter implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      try {
        return Times.parse(text, ZonedDateTime.now(ZoneId.systemDefault()));
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException(e.getMessage());
      }
    }
  }
}
