package dev.tendril.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a newcomer is told after the usual slips. */
class MistakesTest extends CommandFixture {
  @BeforeEach
  void importPackages() throws IOException {
    run(
        "import",
        file("packages.csv", "id,installed_size\nlibc6,13\nlibgcc,1\ngit,44\n"),
        file("depends.csv", "source,target\ngit,libc6\nlibc6,libgcc\nlibgcc,libc6\n"),
        "--key",
        "depends");
    assertThat(notes).contains("--show id");
    run("define", "users", "count(in(depends))");
    assertThat(notes).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "cycle --key depend, depend, depends",
    "trace id=libc6 --key Depends, Depends, depends",
    "trace id=libc6 --show di, di, id",
    "get id=git depend.id, depend, depends",
    "history id=git depend, depend, depends",
    "calculate sum user, user, users",
    "find users>0 --order instaled_size:desc, instaled_size, installed_size",
    "find users>0 and (id=none or depend.id=libc6), depend, depends",
    "'define all sum(out(depends),installed*link.qty)+1e3', installed, installed_size",
  })
  void misspeltKeyGetsANote(String command, String typed, String meant) {
    run((Object[]) command.split(" "));
    assertThat(notes)
        .isEqualToIgnoringNewLines(
            "note: no record has ever had the key '%s'; did you mean '%s'?"
                .formatted(typed, meant));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cycle --key depends --show users",
        "find $id$=1 or users>9",
        "get id=git depends.installed_size|avg",
        "set id=git fresh a=b",
        "rank --limit 1"
      })
  void rightKeysGetNone(String command) {
    run((Object[]) command.split(" "));
    assertThat(notes).isEmpty();
  }

  @Test
  void showAlsoLabelsCyclesAndHistory() {
    assertThat(fail("order", "--show", "id"))
        .containsAnyOf(
            "since libc6 -> libgcc -> libc6 is a cycle",
            "since libgcc -> libc6 -> libgcc is a cycle");
    assertThat(run("history", "id=git", "depends", "--show", "id")).contains("\"value\":\"libc6\"");
  }

  @Test
  void otherReadingsArePointedOut() {
    run("add", "id=git", "depends", "id=libgcc");
    assertThat(notes).contains("'id=libgcc' is taken as text");
    run("trace", 1, "--at", 2027);
    assertThat(notes).contains("give 2027-01-01");
    assertThat(fail("trace", "id=git", "--at", "yesterday")).contains("had id=git at that time");
  }
}
