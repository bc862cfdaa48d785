package dev.tendril.storage;

import java.util.ArrayList;
import java.util.List;

/** A decided commit: its time and its net changes, ordered by record. Applying it cannot clash. */
record Commit(long time, List<Change> changes) {
  static Commit stamp(long time, List<Change> changes) {
    List<Change> stamped = new ArrayList<>(changes.size());
    changes.forEach(change -> stamped.add(change.stampedAt(time)));
    return new Commit(time, stamped);
  }

  List<Change> changesTo(long record) {
    int start = 0;
    int high = changes.size();
    while (start < high) {
      int middle = (start + high) >>> 1;
      if (changes.get(middle).fact().record() < record) {
        start = middle + 1;
      } else {
        high = middle;
      }
    }
    int end = start;
    while (end < changes.size() && changes.get(end).fact().record() == record) {
      end++;
    }
    return changes.subList(start, end);
  }
}
