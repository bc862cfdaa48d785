package dev.tendril.cli;

import com.google.common.collect.ImmutableMap;
import dev.tendril.client.Event;
import dev.tendril.client.TendrilException;
import dev.tendril.client.Watch;
import dev.tendril.text.Literals;
import dev.tendril.text.RecordName;
import dev.tendril.text.Times;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "watch", description = "Print one line for each commit, as it is made.")
final class WatchCommand extends DatabaseCommand {
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  @Parameters(
      arity = "0..1",
      paramLabel = "REC",
      description = "Only this record, and links to it.")
  @Nullable RecordName record;

  @Option(names = "--key", paramLabel = "KEY", description = "Only this key. May be repeated.")
  List<String> keys = new ArrayList<>();

  @Option(
      names = "--since",
      paramLabel = "TIME",
      converter = AtOption.Converter.class,
      description = "Start after this time, such as that of the last line seen (default: now).")
  @Nullable Long since;

  @Option(
      names = "--limit",
      paramLabel = "N",
      converter = Count.class,
      description = "Stop after N commits.")
  @Nullable Integer limit;

  @Override
  void run(Session session, Output output) throws IOException {
    boolean alone = session.isAlone();
    if (alone && since == null) {
      throw new IllegalArgumentException(
          "no server holds the database, so nothing can change; run 'tendril serve', or give --since");
    }
    Watch watch = session.client().watch(since == null ? session.client().now() : since).keys(keys);
    if (record != null) {
      watch.record(session.resolve(record, new AtOption()));
    }
    if (since == null) {
      notice("watching since " + watch.position());
      err().flush();
    }
    PrintWriter out = spec.commandLine().getOut();
    long left = limit == null ? Long.MAX_VALUE : limit;
    // checkError also flushes.
    while (left > 0 && !out.checkError()) {
      long before = watch.position();
      List<Watch.Commit> commits = poll(watch, alone ? Duration.ZERO : PATIENCE);
      commits.stream().limit(left).forEach(commit -> print(commit, output));
      left -= commits.size();
      if (alone && watch.position() == before) {
        return;
      }
    }
  }

  private static List<Watch.Commit> poll(Watch watch, Duration wait) throws IOException {
    try {
      return watch.poll(wait);
    } catch (TendrilException e) {
      if (e.code() == TendrilException.Code.DISCONNECTED
          || e.code() == TendrilException.Code.UNAVAILABLE) {
        throw new IOException(e.getMessage() + "; resume with --since " + watch.position(), e);
      }
      throw e;
    }
  }

  private static void print(Watch.Commit commit, Output output) {
    output.answer(
        ImmutableMap.of(
            "time",
            commit.time(),
            "changes",
            commit.events().stream()
                .map(event -> HistoryCommand.withChange(of(event.record()), event))
                .toList(),
            "derived",
            commit.derived().stream().map(WatchCommand::data).toList()),
        () ->
            output.line(
                Stream.concat(
                        commit.events().stream().map(WatchCommand::describe),
                        commit.derived().stream().map(WatchCommand::describe))
                    .collect(Collectors.joining("; ", Times.instant(commit.time()) + "  ", ""))));
  }

  private static Map<String, @Nullable Object> of(long record) {
    return new LinkedHashMap<>(Map.of("record", record));
  }

  private static Map<String, @Nullable Object> data(Watch.Derived moved) {
    Map<String, @Nullable Object> data = of(moved.record());
    data.put("key", moved.key());
    data.put("old", moved.before());
    data.put("new", moved.after());
    return data;
  }

  private static String describe(Event event) {
    return "%s %s %s %s"
        .formatted(
            event.added() ? "add" : "remove",
            event.record(),
            event.key(),
            HistoryCommand.valueWithProperties(event, event.value()));
  }

  private static String describe(Watch.Derived moved) {
    return "%s %s %s -> %s"
        .formatted(moved.record(), moved.key(), orNone(moved.before()), orNone(moved.after()));
  }

  private static String orNone(@Nullable Object value) {
    return value == null ? "none" : Literals.format(value);
  }
}
