package dev.tendril.server.cluster;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives up an election that this node won while it had much left to apply. Votes go by the log
 * alone, and the cluster would stand still until the winner had caught up, which after a snapshot
 * takes a whole rebuild.
 */
final class Abdication implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(Abdication.class);
  private static final Duration PAUSE = Duration.ofMillis(500);

  private final Raft raft;
  private final Membership membership;

  Abdication(Raft raft, Membership membership) {
    this.raft = raft;
    this.membership = membership;
  }

  @Override
  public void run() {
    boolean wasBehind = false;
    while (raft.isRunning()) {
      boolean isBehind = raft.isElectedButBehind();
      Optional<Member> heir = wasBehind && isBehind ? membership.furthestAhead() : Optional.empty();
      if (heir.isPresent() && raft.isElectedButBehind()) {
        yieldTo(heir.get());
      }
      wasBehind = isBehind;
      Uninterruptibles.sleepUninterruptibly(PAUSE);
    }
  }

  private void yieldTo(Member heir) {
    LOG.info("Asking '{}' to lead, since this node is still catching up", heir.id());
    try {
      raft.askToStand(heir);
    } catch (IOException | RuntimeException e) {
      LOG.debug("It will be asked again", e);
    }
  }
}
