package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.cinchapi.concourse.Concourse;
import com.cinchapi.concourse.ManagementException;
import com.cinchapi.concourse.PermissionException;
import dev.tendril.client.TendrilClient;
import dev.tendril.client.TendrilException.Code;
import dev.tendril.client.Transaction;
import dev.tendril.client.Users.Access;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Users and grants, through both doors and the command line. */
class AccountsIT extends DriverFixture {
  @Test
  void grantsApplyAtOnceThroughBothDoors() {
    db.manage().createUser("ann", "secret", "user");
    try (Concourse ann = driver("ann", "secret");
        TendrilClient own = server.client().environment(environment).connect("ann", "secret")) {
      assertThatThrownBy(() -> ann.select(1)).isInstanceOf(PermissionException.class);
      assertFails(Code.FORBIDDEN, () -> own.trace(1));

      db.manage().grant("ann", "read", environment);
      assertThat(ann.select(1)).isEmpty();
      assertThatThrownBy(() -> ann.add("k", 1, 1)).isInstanceOf(PermissionException.class);
      assertFails(Code.FORBIDDEN, () -> own.link(1, "k", 2));
      assertThatThrownBy(() -> ann.manage().grant("ann", "write", environment))
          .isInstanceOf(ManagementException.class);
      assertFails(Code.FORBIDDEN, () -> own.users().grant("ann", environment, Access.WRITE));
      assertFails(Code.FORBIDDEN, () -> own.users().setPassword("admin", "mine"));

      client.users().grant("ann", environment, Access.WRITE);
      assertThat(ann.add("k", 1, 1)).isTrue();
      Transaction staged = own.begin();
      staged.link(1, "late", 2);
      client.users().grant("ann", environment, Access.READ);
      assertFails(Code.FORBIDDEN, staged::commit);
      assertThat(own.trace(2)).isEmpty();
    }
    assertThatThrownBy(() -> db.manage().createUser("ann", "again", "user"))
        .isInstanceOf(ManagementException.class);
  }

  @Test
  void newPasswordAndRemovalEndSessions() {
    client.users().create("bob", "first", true);
    try (TendrilClient bob = server.client().connect("bob", "first")) {
      bob.users().setPassword("bob", "second");
      assertFails(Code.UNAUTHENTICATED, () -> bob.trace(1));
    }
    try (TendrilClient bob = server.client().connect("bob", "second")) {
      client.users().remove("bob");
      assertFails(Code.UNAUTHENTICATED, () -> bob.trace(1));
    }
    assertThatThrownBy(() -> driver("bob", "second"))
        .hasCauseInstanceOf(com.cinchapi.concourse.thrift.SecurityException.class);
    assertFails(Code.INVALID, () -> client.users().remove("admin"));
  }

  @Test
  void usersMadeOnTheCommandLineSurviveARestart(@TempDir Path folder) throws Exception {
    Cli own = new Cli(folder);
    own.variables.put("TENDRIL_NEW_PASSWORD", "secret");
    own.line("user", "add", "cy");
    own.line("user", "grant", "cy", "read", "--env", "parts");
    try (ServerProcess restarted = new ServerProcess(own)) {
      own.variables.put("TENDRIL_PASSWORD", "secret");
      String address = ServerProcess.HOST + ":" + restarted.port();
      assertThat(own.line("user", "list", "--server", address, "--user", "cy"))
          .isEqualTo("[{\"name\":\"cy\",\"admin\":false,\"grants\":{\"parts\":\"read\"}}]");
      assertThat(
              own.error(
                  1, "link", 1, "k", 2, "--server", address, "--user", "cy", "--env", "parts"))
          .contains("may not write");
    }
  }
}
