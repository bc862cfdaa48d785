package dev.tendril.cli;

import com.google.common.collect.Lists;
import dev.tendril.client.ReadQuery;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The key whose value stands for a record in output. */
final class ShowOption {
  private static final int RECORDS_PER_CALL = 50_000;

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
}
