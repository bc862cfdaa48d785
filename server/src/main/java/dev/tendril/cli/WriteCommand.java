package dev.tendril.cli;

import com.google.common.collect.Maps;
import dev.tendril.client.Batch;
import dev.tendril.client.Written;
import dev.tendril.storage.Keys;
import dev.tendril.text.Literals;
import dev.tendril.text.RecordName;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The commands that make one write. */
abstract class WriteCommand extends DatabaseCommand {
  private static final String KEY_HELP = "Letters, digits and _.";

  @Parameters(index = "0", paramLabel = "REC", description = RecordName.HELP)
  RecordName record;

  /** Refuses bad input before the database is opened, and perhaps created. */
  void check() {}

  void noteSurprises(Session session) {}

  abstract Batch write(long id, Session session);

  @Override
  final boolean writes() {
    return true;
  }

  @Override
  final void run(Session session, Output output) {
    check();
    Batch batch = write(resolve(record, session), session);
    Written written = session.records().write(batch);
    boolean committed = written.time() != Written.UNCOMMITTED;
    Map<String, @Nullable Object> data = new LinkedHashMap<>();
    data.put("changed", written.changed());
    data.put("time", committed ? written.time() : null);
    String when = committed ? "at " + written.time() : "in the transaction";
    output.answer(data, written.changed() ? "Changed " + when + "." : "No change.");
    noteSurprises(session);
  }

  private static long resolve(RecordName name, Session session) {
    session.setMayCreate(name.id().isPresent());
    return session.resolve(name, new AtOption());
  }

  abstract static class OfField extends WriteCommand {
    @Parameters(index = "1", paramLabel = "KEY", description = KEY_HELP)
    String key;

    @Override
    void check() {
      Keys.check(key);
    }
  }

  abstract static class OfValue extends OfField {
    @Parameters(
        index = "2",
        paramLabel = "VALUE",
        description =
            "12, 1.5, true, @7 (a link), |2026-01-02T03:04:05Z| or text; '\"12\"' is text.")
    String value;

    /** {@code id=AUS} names a record in other places, but as a value it is text. */
    @Override
    void noteSurprises(Session session) {
      int equals = value.indexOf('=');
      if (equals > 0
          && Keys.isValid(value.substring(0, equals))
          && session.unknownKeys.among(Stream.of(value.substring(0, equals))).isEmpty()) {
        notice("'" + value + "' is taken as text; to link to that record, use link");
      }
    }
  }

  abstract static class OfLink extends OfField {
    @Parameters(index = "2", paramLabel = "TARGET", description = "The record linked to.")
    RecordName target;
  }

  @Command(name = "link", description = "Link two records, replacing the link's properties.")
  static final class Link extends OfLink {
    @Parameters(index = "3..*", paramLabel = "PROP=VALUE", description = "Such as qty=4.")
    Map<String, String> properties = new LinkedHashMap<>();

    @Override
    Batch write(long id, Session session) {
      return new Batch()
          .link(
              id, key, resolve(target, session), Maps.transformValues(properties, Literals::parse));
    }
  }

  @Command(name = "unlink", description = "Remove a link.")
  static final class Unlink extends OfLink {
    @Override
    Batch write(long id, Session session) {
      return new Batch().unlink(id, key, resolve(target, session));
    }
  }

  @Command(name = "add", description = "Add a value to a key.")
  static final class Add extends OfValue {
    @Override
    Batch write(long id, Session session) {
      return new Batch().add(id, key, Literals.parse(value));
    }
  }

  @Command(name = "set", description = "Make a value the only one of a key.")
  static final class Set extends OfValue {
    @Override
    Batch write(long id, Session session) {
      return new Batch().set(id, key, Literals.parse(value));
    }
  }

  @Command(name = "remove", description = "Remove a value from a key.")
  static final class Remove extends OfValue {
    @Override
    Batch write(long id, Session session) {
      return new Batch().remove(id, key, Literals.parse(value));
    }
  }

  @Command(name = "clear", description = "Remove the values of a key or a record.")
  static final class Clear extends WriteCommand {
    @Parameters(index = "1", arity = "0..1", paramLabel = "KEY", description = "Only this key.")
    @Nullable String key;

    @Override
    Batch write(long id, Session session) {
      return key == null ? new Batch().clear(id) : new Batch().clear(id, key);
    }
  }

  @Command(name = "delete", description = "Remove a record's values and the links to it.")
  static final class Delete extends WriteCommand {
    @Override
    Batch write(long id, Session session) {
      return new Batch().delete(id);
    }
  }
}
