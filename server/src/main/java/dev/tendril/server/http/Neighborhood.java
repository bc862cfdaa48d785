package dev.tendril.server.http;

import dev.tendril.graph.Direction;
import dev.tendril.graph.Links;
import dev.tendril.graph.Page;
import dev.tendril.graph.Subgraph.Link;
import dev.tendril.query.Query;
import dev.tendril.storage.View;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The links among a set of records, at a cost that no hub among them can raise. */
final class Neighborhood {

  private Neighborhood() {}

  /** In the order of the records, then of keys and targets. */
  static List<Link> linksAmong(Query query, List<Long> records) {
    View view = query.view();
    long[] sorted = records.stream().mapToLong(id -> id).sorted().distinct().toArray();
    List<Link> links = new ArrayList<>();
    for (long source : records) {
      int before = links.size();
      Page page = Page.ALL.withLimit(sorted.length);
      for (Links some = view.links(source, Direction.OUT, page);
          !some.isEmpty();
          some = view.links(source, Direction.OUT, page)) {
        some.forEachLink(
            (key, target) -> {
              if (Arrays.binarySearch(sorted, target) >= 0) {
                links.add(new Link(source, key, target));
              }
            });
        if (some.count() < page.limit()) {
          break;
        }
        page = page.after(some.key(some.size() - 1), skipTo(sorted, some.record(some.count() - 1)));
      }
      query.count(links.size() - before);
    }
    return links;
  }

  /** The id just before the first of the set that lies past {@code seen}, or else the last id. */
  private static long skipTo(long[] sorted, long seen) {
    int at = Arrays.binarySearch(sorted, seen);
    int next = at >= 0 ? at + 1 : -at - 1;
    return next == sorted.length ? Long.MAX_VALUE : sorted[next] - 1;
  }
}
