package dev.tendril.cli;

import com.google.common.collect.ImmutableMap;
import dev.tendril.client.GraphQuery;
import dev.tendril.client.GraphQuery.Score;
import dev.tendril.client.TendrilException;
import dev.tendril.text.Literals;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command that runs a graph algorithm, with the options and the output that all share. */
abstract class GraphCommand extends DatabaseCommand {
  @Option(
      names = "--key",
      paramLabel = "KEY",
      description = "Only links under this key. May be repeated.")
  List<String> keys = new ArrayList<>();

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      converter = Count.class,
      description = "Give up after this long (default: 300).")
  @Nullable Integer timeout;

  @Option(
      names = "--memory",
      paramLabel = "MIB",
      converter = Count.class,
      description = "Give up past this much (default and most: a quarter of the heap).")
  @Nullable Integer memory;

  @Mixin AtOption at;
  @Mixin ShowOption show;

  /** The options of a search from a record. */
  static final class Walk {
    @Option(
        names = "--direction",
        paramLabel = "out|in|both",
        description = "Which way to follow links (default: out).")
    GraphQuery.Direction direction = GraphQuery.Direction.OUT;

    @Option(
        names = "--where",
        paramLabel = "CONDITION",
        description = "Pass only through records that meet this.")
    @Nullable String where;

    @Option(
        names = "--weight",
        paramLabel = "PROP",
        description = "Add up this link property in place of hops.")
    @Nullable String weight;

    @Option(
        names = {"--max-hops", "--depth"},
        paramLabel = "N",
        converter = Count.class,
        description = "At most N links from the start.")
    @Nullable Integer maxHops;

    GraphQuery applyTo(GraphQuery graph) {
      GraphQuery query = where == null ? graph : graph.where(where);
      query = weight == null ? query : query.weight(weight);
      return (maxHops == null ? query : query.maxHops(maxHops)).direction(direction);
    }
  }

  abstract void answer(Session session, Output output) throws IOException;

  @Override
  final void run(Session session, Output output) throws IOException {
    try {
      answer(session, output);
    } catch (TendrilException e) {
      if (e.code() != TendrilException.Code.INVALID) {
        throw e;
      }
      throw new IllegalArgumentException(
          show.withLabels(String.valueOf(e.getMessage()), session, at), e);
    }
  }

  GraphQuery graph(Session session) {
    GraphQuery query = session.records().graph().keys(keys);
    query = at.time == null ? query : query.at(at.time);
    query = timeout == null ? query : query.timeout(Duration.ofSeconds(timeout));
    return memory == null ? query : query.memory((long) memory << 20);
  }

  void answerRecords(List<Long> records, String ifEmpty, Session session, Output output) {
    List<Object> labels = show.labels(records, session, at);
    output.answer(labels, () -> output.column("RECORD", labels, ifEmpty));
  }

  /** Each score as its record and a field of the given name. */
  List<Map<String, Object>> rows(List<Score> scores, String name, Session session) {
    List<Object> labels = show.labels(scores.stream().map(Score::record).toList(), session, at);
    return IntStream.range(0, scores.size())
        .<Map<String, Object>>mapToObj(
            i -> ImmutableMap.of("record", labels.get(i), name, number(scores.get(i).value())))
        .toList();
  }

  static void printRows(List<Map<String, Object>> rows, String name, Output output) {
    output.table(
        List.of("RECORD", name.toUpperCase(Locale.ROOT)),
        rows.stream().map(row -> row.values().stream().map(Literals::format).toList()).toList(),
        "No records.");
  }

  /** Several lists of records, labelled in one go. */
  List<List<Object>> labelEach(List<List<Long>> lists, Session session) {
    List<Object> all = show.labels(lists.stream().flatMap(List::stream).toList(), session, at);
    List<List<Object>> each = new ArrayList<>();
    int start = 0;
    for (List<Long> list : lists) {
      each.add(all.subList(start, start + list.size()));
      start += list.size();
    }
    return each;
  }

  static String joined(List<Object> labels, String separator) {
    return labels.stream().map(Literals::format).collect(Collectors.joining(separator));
  }

  /** Whole where it is, so that three hops print as 3. */
  static Object number(double value) {
    return value == Math.rint(value) && Math.abs(value) < 0x1p53
        ? (Object) (long) value
        : (Object) value;
  }
}
