package dev.tendril.bench;

import dev.tendril.graph.LinkCursor;
import dev.tendril.graph.Links;
import java.util.Collection;
import java.util.Map;
import java.util.function.ObjLongConsumer;

/** A sum over links that ignores their order, so that any two contenders can be compared. */
final class Checksum implements ObjLongConsumer<String> {
  long sum;

  static long of(String key, long far) {
    return key.hashCode() * (2 * far + 1);
  }

  static long of(Links links) {
    Checksum checksum = new Checksum();
    links.forEachLink(checksum);
    return checksum.sum;
  }

  static long ofMap(Map<String, ? extends Collection<Long>> links) {
    long sum = 0;
    for (Map.Entry<String, ? extends Collection<Long>> entry : links.entrySet()) {
      for (long far : entry.getValue()) {
        sum += of(entry.getKey(), far);
      }
    }
    return sum;
  }

  static long ofRest(LinkCursor cursor) {
    long sum = 0;
    while (cursor.next()) {
      sum += of(cursor.key(), cursor.record());
    }
    return sum;
  }

  @Override
  public void accept(String key, long far) {
    sum += of(key, far);
  }
}
