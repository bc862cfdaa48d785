package dev.tendril.storage;

import dev.tendril.storage.Receipts.Receipt;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** The requests that share one sync, or one entry of a cluster's log, as they are decided. */
final class Round {
  /** A round takes no more requests past this, so that small commits do not wait on and on. */
  private static final int MOST_CHANGES = 10_000;

  private final CommitClock clock;
  private final @Nullable Replica replica;
  private final LogEntry.@Nullable Draft draft;
  private final List<Submission> taken = new ArrayList<>();
  private final Map<Environment, CommitGroup> groups = new LinkedHashMap<>();
  private int size;

  /** The last time stamped. */
  long lastTime;

  Round(CommitClock clock, @Nullable Replica replica) {
    this.clock = clock;
    this.replica = replica;
    draft = replica == null ? null : new LogEntry.Draft(replica.sequence());
  }

  /** Decides each in turn, against the state that those before it leave. */
  void takeFrom(Queue<Submission> waiting) {
    try {
      while (size < MOST_CHANGES && (draft == null || draft.size() < Replica.GROUP_BYTES)) {
        Submission next = waiting.peek();
        if (next == null || (next.needsHooks && groups.containsKey(next.environment))) {
          break;
        }
        // Listed before it is taken, so that running out of memory here cannot lose it.
        taken.add(next);
        if (waiting.remove(next)) {
          size++;
          decideOnce(next);
        }
      }
    } finally {
      groups.values().forEach(CommitGroup::endDecisions);
    }
    groups.values().removeIf(CommitGroup::isEmpty);
  }

  int requests() {
    return taken.size();
  }

  Collection<CommitGroup> groups() {
    return groups.values();
  }

  /**
   * Even one with no change is proposed, since only the log can confirm that it was decided on the
   * latest state.
   */
  byte[] toEntry() {
    abandon();
    groups.clear();
    return Objects.requireNonNull(draft).finish(clock.next());
  }

  void abandon() {
    groups.values().forEach(CommitGroup::abandon);
  }

  /** Allocates nothing. */
  void answerAll(@Nullable Throwable failure) {
    for (int i = 0; i < taken.size(); i++) {
      taken.get(i).answer(failure);
    }
  }

  private void decideOnce(Submission request) {
    RequestId id = request.id;
    if (id == null || draft == null || replica == null) {
      decide(request);
    } else if (!request.repeats(draft.latestOf(id.sender()))
        && !request.repeats(replica.receipts().latestOf(id.sender()))) {
      if (!replica.receipts().hasRoomFor(id.sender(), clock.next())) {
        request.refusal =
            new DatabaseException(
                DatabaseException.Reason.LIMIT,
                "too many senders have used request ids in the last 5 minutes; reuse one");
        return;
      }
      decide(request);
      if (request.refusal == null) {
        draft.add(new Receipt(id, request.time, request.changed));
      } else if (!(request.refusal instanceof DatabaseException known
          && known.reason() == DatabaseException.Reason.UNAVAILABLE)) {
        // A copy that is still on its way must not be made after this refusal.
        draft.add(new Receipt(id, clock.next(), null));
      }
    }
  }

  private void decide(Submission request) {
    CommitGroup group;
    List<Commit> commits = new ArrayList<>(1);
    try {
      group = groups.computeIfAbsent(request.environment, CommitGroup::new);
      for (List<Change> changes : group.decide(request.decision)) {
        lastTime = clock.next();
        if (!changes.isEmpty()) {
          commits.add(Commit.stamp(lastTime, changes));
        }
      }
      if (draft != null) {
        draft.add(request.environment.name(), commits);
      }
    } catch (RuntimeException | Error e) {
      request.refusal = e;
      return;
    }
    for (Commit commit : commits) {
      group.add(commit);
      size += commit.changes().size();
    }
    request.time = lastTime;
  }
}
