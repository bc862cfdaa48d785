package dev.tendril.storage;

import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One environment's commits within a group that shares a sync. For the pipeline's thread. */
final class CommitGroup {
  private static final Logger LOG = LoggerFactory.getLogger(CommitGroup.class);

  private final Environment environment;
  private final LiveState state;
  private final List<Commit> commits = new ArrayList<>();
  private final PresentFacts published;

  /** The published state plus the first {@link #included} commits of this group. */
  private final Overlay latest;

  private int included;
  private Stage stage = Stage.DECIDED;

  private enum Stage {
    DECIDED,
    DURABLE,
    PUBLISHED
  }

  CommitGroup(Environment environment) {
    this.environment = environment;
    state = environment.state();
    published = new PresentFacts(state);
    latest = new Overlay(published);
  }

  List<List<Change>> decide(Submission.Decision decision) {
    // Not in add: the last commit of a group, often the only one, never needs this.
    for (; included < commits.size(); included++) {
      commits.get(included).changes().forEach(latest::include);
    }
    List<List<Change>> steps = decision.decide(latest);
    if (!published.derived.definitions.texts.isEmpty()) {
      steps.forEach(
          step ->
              step.forEach(
                  change -> published.derived.definitions.refuseWriteTo(change.fact().key())));
    }
    state.acyclic.check(latest, steps);
    return steps;
  }

  void add(Commit commit) {
    commits.add(commit);
    state.recent.add(commit);
  }

  /** Lets go of the state that decisions were made on. */
  void endDecisions() {
    published.close();
  }

  boolean isEmpty() {
    return commits.isEmpty();
  }

  int size() {
    return commits.size();
  }

  void appendTo(Store.Batch batch) {
    commits.forEach(commit -> state.store.append(commit, batch));
    state.keys.append(
        commits.stream().flatMap(commit -> commit.changes().stream()).map(Change::fact), batch);
  }

  void markDurable() {
    stage = Stage.DURABLE;
  }

  /** After a failure: forgets commits that were not stored, or stops a state that lacks them. */
  void abandon() {
    if (stage == Stage.DURABLE) {
      environment.stopServing();
    } else if (stage == Stage.DECIDED) {
      commits.forEach(state.recent::withdraw);
    }
  }

  /** Makes durable commits visible, by a rebuild if a hook fails. They stand in any case. */
  void publish() {
    try {
      state.publish(commits);
    } catch (RuntimeException | Error hookFailure) {
      environment.stopServing();
      LOG.error("A hook failed; rebuilding '{}' from the store", environment.name(), hookFailure);
      try {
        environment.rebuild();
      } catch (RuntimeException | Error e) {
        LOG.error("The rebuild failed too; '{}' is down until a restart", environment.name(), e);
      }
    }
    stage = Stage.PUBLISHED;
    environment.watchers.wake();
  }
}
