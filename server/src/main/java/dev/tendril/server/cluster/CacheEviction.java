package dev.tendril.server.cluster;

import java.lang.reflect.Field;
import org.apache.ratis.server.raftlog.RaftLog;
import org.apache.ratis.server.raftlog.segmented.SegmentedRaftLog;
import org.apache.ratis.util.AwaitToRun;

/**
 * Avoids a deadlock in Ratis 3.3, whose log closes by waiting for its eviction thread while holding
 * a lock that the thread may need. A node that is stopped as it works off a backlog runs into that.
 * Ratis has no public way to the thread; {@code RaftTest} shows whether this is still needed.
 */
final class CacheEviction {
  private CacheEviction() {}

  /** Call it before the log closes, and with none of its locks. */
  static void stop(RaftLog log) {
    try {
      Field eviction = SegmentedRaftLog.class.getDeclaredField("cacheEviction");
      eviction.setAccessible(true);
      ((AwaitToRun) eviction.get(log)).close();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this version of Ratis evicts in another way", e);
    }
  }
}
