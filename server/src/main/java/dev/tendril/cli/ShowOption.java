package dev.tendril.cli;

import com.google.common.collect.Lists;
import dev.tendril.client.Link;
import dev.tendril.client.ReadQuery;
import dev.tendril.text.Literals;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The key whose value stands for a record in output. */
final class ShowOption {
  private static final int RECORDS_PER_CALL = 50_000;

  private static final Pattern ID_IN_CYCLE =
      Pattern.compile("(?<= )-?\\d++(?= -> .*is a cycle| is a cycle)");

  @Option(
      names = "--show",
      paramLabel = "KEY",
      description = "Print this key's value in place of each record's id.")
  @Nullable String key;

  /** Each record's newest value of the key, or its id if it has none. */
  List<Object> labels(List<Long> records, Session session, AtOption at) {
    List<Object> labels = new ArrayList<>(records);
    if (key == null) {
      return labels;
    }
    ReadQuery query = at.values().keys(key);
    int index = 0;
    for (List<Long> some : Lists.partition(records, RECORDS_PER_CALL)) {
      for (Map<String, List<Object>> fields : session.records().get(some, query)) {
        List<Object> values = fields.get(key);
        if (values != null) {
          labels.set(index, values.get(values.size() - 1));
        }
        index++;
      }
    }
    return labels;
  }

  /** The values, with a label in place of each link whose target has one. */
  List<Object> withLabels(List<Object> values, Session session, AtOption at) {
    List<Long> targets =
        values.stream().filter(Link.class::isInstance).map(v -> ((Link) v).target()).toList();
    Iterator<Object> labels = labels(targets, session, at).iterator();
    List<Object> shown = new ArrayList<>();
    for (Object value : values) {
      Object label = value instanceof Link ? labels.next() : value;
      boolean unlabelled = value instanceof Link link && label.equals(link.target());
      shown.add(unlabelled ? value : label);
    }
    return shown;
  }

  /** The message, with labels in place of the ids of a cycle that it names. */
  String withLabels(String message, Session session, AtOption at) {
    return ID_IN_CYCLE
        .matcher(message)
        .replaceAll(
            id ->
                Matcher.quoteReplacement(
                    Literals.format(
                        labels(List.of(Long.valueOf(id.group())), session, at).get(0))));
  }
}
