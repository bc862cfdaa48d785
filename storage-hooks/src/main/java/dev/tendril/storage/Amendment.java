package dev.tendril.storage;

import static com.google.common.base.Preconditions.checkArgument;

/**
 * A change to anything but facts. Its outcome depends on the stored state alone, and running it
 * again changes nothing, so a cluster's nodes can each run it.
 *
 * @param scope the environment, or for a setting its name
 */
record Amendment(Kind kind, String scope, String key, String text) {
  /** A kind's name is part of the format of a {@link LogEntry}. */
  enum Kind {
    CREATE_ENVIRONMENT,
    PUT_SETTING,
    REMOVE_SETTING,
    DECLARE_ACYCLIC,
    DROP_ACYCLIC,
    DEFINE,
    UNDEFINE,
    ADVANCE_HORIZON
  }

  boolean concernsCommits() {
    return kind != Kind.CREATE_ENVIRONMENT
        && kind != Kind.PUT_SETTING
        && kind != Kind.REMOVE_SETTING;
  }

  /** Returns whether anything changed. */
  boolean applyTo(Engine engine, long now) {
    return switch (kind) {
      case CREATE_ENVIRONMENT -> engine.environments.create(scope);
      case PUT_SETTING, REMOVE_SETTING -> {
        engine.catalog.putSetting(scope, kind == Kind.PUT_SETTING ? text : null);
        engine.settingsListener.accept(scope);
        yield true;
      }
      case ADVANCE_HORIZON -> advanceHorizon(engine, now);
      case DECLARE_ACYCLIC, DROP_ACYCLIC, DEFINE, UNDEFINE -> {
        try (PresentFacts present = engine.environments.get(scope).present()) {
          yield applyTo(present);
        }
      }
    };
  }

  private boolean applyTo(PresentFacts present) {
    LiveState state = present.state;
    return switch (kind) {
      case DECLARE_ACYCLIC -> state.acyclic.declare(key, present.graph);
      case DEFINE -> state.derived.define(key, text, present);
      case UNDEFINE -> state.derived.undefine(key);
      default -> {
        String user = present.derived.definitions.recursions().get(key);
        checkArgument(user == null, "'%s' uses itself across '%s'; undefine it first", user, key);
        yield state.acyclic.drop(key);
      }
    };
  }

  private boolean advanceHorizon(Engine engine, long now) {
    long horizon = Math.max(engine.horizon.time(), Math.min(Long.parseLong(text), now));
    engine.store.write(
        batch -> {
          Catalog.putHorizon(batch, horizon);
          Catalog.putLastCommitTime(batch, now);
        });
    engine.horizon.advanceTo(horizon);
    return true;
  }
}
