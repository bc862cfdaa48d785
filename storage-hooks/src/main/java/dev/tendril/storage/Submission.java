package dev.tendril.storage;

import dev.tendril.storage.DatabaseException.Reason;
import dev.tendril.storage.Receipts.Receipt;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A request that waits for the {@link Pipeline}, and then what came of it. */
final class Submission {
  /**
   * Works out net changes from the latest state, or throws to refuse. Each list becomes a commit;
   * there is nearly always one, and several are stored and published together.
   */
  interface Decision {
    List<List<Change>> decide(Facts latest);
  }

  final Environment environment;
  final Decision decision;

  /** For a decision to note which of its writes changed something. */
  final BitSet changed;

  /** It is decided only once the hooks have seen all earlier commits. */
  boolean needsHooks;

  @Nullable RequestId id;
  long time;
  @Nullable Throwable refusal;

  private final CompletableFuture<Boolean> answered = new CompletableFuture<>();

  Submission(Environment environment, Decision decision) {
    this(environment, new BitSet(0), decision);
  }

  Submission(Environment environment, BitSet changed, Decision decision) {
    this.environment = environment;
    this.changed = changed;
    this.decision = decision;
  }

  static DatabaseException neverMade() {
    return new DatabaseException(
        Reason.CONFLICT, "a failover cut the commit short, and it was not made; run it again");
  }

  /** Takes the answer that an earlier copy of this request got, if the receipt shows one. */
  boolean repeats(@Nullable Receipt latest) {
    if (latest == null || id == null || latest.id().number() < id.number()) {
      return false;
    }
    if (latest.id().number() > id.number()) {
      refusal = new IllegalArgumentException("the sender has made a later request than this");
    } else if (latest.changed() == null) {
      refusal = neverMade();
    } else {
      changed.or(latest.changed());
      time = latest.time();
    }
    return true;
  }

  /** Allocates nothing. */
  void answer(@Nullable Throwable groupFailure) {
    if (groupFailure != null) {
      refusal = groupFailure;
    }
    answered.complete(true);
  }

  /** Returns the commit's time, or throws the refusal with the caller's own stack. */
  long await() {
    answered.join();
    if (refusal instanceof DatabaseException known) {
      throw new DatabaseException(known.reason(), String.valueOf(known.getMessage()), known);
    } else if (refusal instanceof IllegalArgumentException invalid) {
      throw new IllegalArgumentException(invalid.getMessage(), invalid);
    } else if (refusal != null) {
      throw new DatabaseException(Reason.FAILED, "the commit failed: " + refusal, refusal);
    }
    return time;
  }
}
