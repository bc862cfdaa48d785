package dev.tendril.cli;

import com.google.common.base.Joiner;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import dev.tendril.client.Users;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands on accounts. */
@Command(
    name = "user",
    description = "Manage who may connect, and their rights.",
    subcommands = {
      UserCommand.ListAll.class,
      UserCommand.Add.class,
      UserCommand.Password.class,
      UserCommand.Grant.class,
      UserCommand.Revoke.class,
      UserCommand.Remove.class
    })
final class UserCommand {
  private static final String VARIABLE = "TENDRIL_NEW_PASSWORD";
  private static final String PASSWORD_HELP =
      "%nThe password comes from " + VARIABLE + " or a prompt.";

  /** A command that changes one user. */
  abstract static class Change extends DatabaseCommand {
    @Parameters(index = "0", paramLabel = "NAME", description = "The user.")
    String name;

    /** The one given by --env, or else the shell's. */
    String environment = "";

    /** Returns what it did, in a sentence. */
    abstract String change(Users users);

    @Override
    boolean writes() {
      return true;
    }

    @Override
    final void run(Session session, Output output) {
      session.refuseTransaction("user");
      environment =
          root().target.environment == null ? session.environment() : root().target.environment;
      output.answer(Map.of("user", name), change(session.client().users()));
    }

    String newPassword() {
      String given = System.getenv(VARIABLE);
      if (given != null) {
        return given;
      }
      String typed = Prompt.password("New password of " + name, VARIABLE);
      if (!typed.equals(Prompt.password("The same again", VARIABLE))) {
        throw new IllegalArgumentException("the two passwords differ");
      }
      return typed;
    }
  }

  @Command(name = "list", description = "List the users and their grants.")
  static final class ListAll extends DatabaseCommand {
    @Override
    void run(Session session, Output output) {
      List<Users.User> users = session.client().users().list();
      List<List<String>> rows =
          users.stream()
              .map(
                  user ->
                      List.of(
                          user.name(),
                          user.isAdmin()
                              ? "admin"
                              : Joiner.on(' ').withKeyValueSeparator('=').join(grants(user))))
              .toList();
      output.answer(
          users.stream()
              .map(
                  user ->
                      ImmutableMap.of(
                          "name", user.name(), "admin", user.isAdmin(), "grants", grants(user)))
              .toList(),
          () ->
              output.table(
                  List.of("USER", "RIGHTS"),
                  rows,
                  "No users yet; the first 'serve' makes 'admin'."));
    }

    private static Map<String, String> grants(Users.User user) {
      return Maps.transformValues(user.grants(), access -> access.name().toLowerCase(Locale.ROOT));
    }
  }

  @Command(name = "add", description = "Add a user, with no grants.", footer = PASSWORD_HELP)
  static final class Add extends Change {
    @Option(names = "--admin", description = "Let them write everywhere and manage users.")
    boolean admin;

    @Override
    String change(Users users) {
      users.create(name, newPassword(), admin);
      return "Added " + name + ".";
    }
  }

  @Command(
      name = "password",
      description = "Change a password, ending that user's sessions.",
      footer = PASSWORD_HELP)
  static final class Password extends Change {
    @Override
    String change(Users users) {
      users.setPassword(name, newPassword());
      return "Changed the password of " + name + ".";
    }
  }

  @Command(name = "grant", description = "Let a user read or write the environment given by --env.")
  static final class Grant extends Change {
    @Parameters(index = "1", paramLabel = "read|write", description = "Writing includes reading.")
    Users.Access access;

    @Override
    String change(Users users) {
      users.grant(name, environment, access);
      return "%s has %s access to '%s'."
          .formatted(name, access.name().toLowerCase(Locale.ROOT), environment);
    }
  }

  @Command(
      name = "revoke",
      description = "Take away a user's grant on the environment given by --env.")
  static final class Revoke extends Change {
    @Override
    String change(Users users) {
      users.grant(name, environment, Users.Access.NONE);
      return "%s has no grant on '%s'.".formatted(name, environment);
    }
  }

  @Command(name = "remove", description = "Remove a user, ending their sessions.")
  static final class Remove extends Change {
    @Override
    String change(Users users) {
      users.remove(name);
      return "Removed " + name + ".";
    }
  }
}
