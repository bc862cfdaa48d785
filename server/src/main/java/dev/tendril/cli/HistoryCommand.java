package dev.tendril.cli;

import com.google.common.collect.Lists;
import com.google.common.collect.Streams;
import dev.tendril.client.Event;
import dev.tendril.client.Written;
import dev.tendril.text.Literals;
import dev.tendril.text.RecordName;
import dev.tendril.text.Times;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "history", description = "List the changes to a record, oldest first.")
final class HistoryCommand extends DatabaseCommand {
  @Parameters(index = "0", paramLabel = "REC", description = RecordName.HELP)
  RecordName record;

  @Parameters(index = "1", arity = "0..1", paramLabel = "KEY", description = "Only this key.")
  @Nullable String key;

  @Mixin AtOption at;
  @Mixin ShowOption show;

  @Override
  void run(Session session, Output output) {
    List<Event> events =
        session
            .records()
            .history(
                session.resolve(record, at), key == null ? at.values() : at.values().keys(key));
    List<Object> values = show.withLabels(Lists.transform(events, Event::value), session, at);
    output.answer(
        Streams.zip(events.stream(), values.stream(), HistoryCommand::data).toList(),
        () ->
            output.table(
                List.of("TIME", "CHANGE", "KEY", "VALUE"),
                Streams.zip(events.stream(), values.stream(), HistoryCommand::row).toList(),
                "No changes."));
  }

  private static Map<String, @Nullable Object> data(Event event, Object shown) {
    Map<String, @Nullable Object> data = new LinkedHashMap<>();
    data.put("time", event.time() == Written.UNCOMMITTED ? null : event.time());
    withChange(data, event).put("value", shown);
    return data;
  }

  /** Adds the event's fields, other than its time and record. */
  static Map<String, @Nullable Object> withChange(Map<String, @Nullable Object> data, Event event) {
    data.put("change", event.added() ? "add" : "remove");
    data.put("key", event.key());
    data.put("value", event.value());
    if (!event.properties().isEmpty()) {
      data.put("properties", event.properties());
    }
    return data;
  }

  static String valueWithProperties(Event event, Object shown) {
    StringBuilder value = new StringBuilder(Literals.format(shown));
    event
        .properties()
        .forEach(
            (name, each) ->
                value.append(' ').append(name).append('=').append(Literals.format(each)));
    return value.toString();
  }

  private static List<String> row(Event event, Object shown) {
    String time =
        event.time() == Written.UNCOMMITTED
            ? "uncommitted"
            : Times.instant(event.time()).toString();
    return List.of(
        time, event.added() ? "add" : "remove", event.key(), valueWithProperties(event, shown));
  }
}
