package dev.tendril.it;

import static dev.tendril.it.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.client.Batch;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The explorer in a real browser. */
@Tag("http")
class ExplorerIT extends SharedServer {
  private static final long BEYOND_A_DOUBLE = 9_007_199_254_740_993L;
  private static final String MARKUP = "<img src=x onerror=\"document.title='run'\">";

  private static Browser browser;

  @BeforeAll
  static void logIn() {
    browser = new Browser();
    browser.driver.get(server.url());
    browser.enter("#password", "wrong");
    browser.expectText("#login-error", "password is wrong");
    browser.enter("#password", TestServer.PASSWORD);
    browser.expectText("#empty", "is empty", "tendril import");
  }

  @AfterEach
  void nothingWentWrongOrElsewhere() {
    assertThat(browser.complaints()).isEmpty();
    assertThat(browser.list("performance.getEntriesByType('resource').map(each => each.name)"))
        .isNotEmpty()
        .allMatch(name -> name.startsWith(server.url()));
  }

  @AfterAll
  static void quit() {
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void findsRecordsAndShowsAllThatTheyHold() {
    openParts("");
    browser.enter("#query", "cost >");
    browser.expectText("#results", "ends too soon");
    browser.enter("#query", "cost > 1000");
    browser.expectText("#results", "No record matches");
    browser.enter("#query", "cost < 50");
    browser.expectText("#results", "2 records", "wheel", "spoke");
    browser.enter("#query", "2");
    browser.expectText("#results", "1 record");
    browser.click("#results button");

    browser.expectNodes("bike", "wheel", "spoke", "acme");
    assertThat(browser.text("#details").replaceAll("\\s+", " "))
        .containsSubsequence(
            "wheel",
            "total 11",
            "cost 10",
            "OUTGOING",
            "maker 1 acme",
            "part 1 spoke",
            "INCOMING",
            "part 1 bike");
    assertThat(
            browser.list(
                "[...document.querySelectorAll('#legend .swatch')].map(each => each.style.background)"))
        .hasSize(2)
        .doesNotHaveDuplicates();
    browser.click("#legend [data-place=maker]");
    browser.expectNodes("bike", "wheel", "spoke");
  }

  @Test
  void expandsByClickingAndPagesHubs() {
    Batch hub = new Batch();
    LongStream.range(100, 160).forEach(id -> hub.link(id, "uses", 3));
    client.write(hub);
    openParts("&open=1");
    browser.expectNodes("bike", "wheel");
    browser.clickNode("2");
    browser.expectNodes("bike", "wheel", "spoke", "acme");
    browser.clickNode("3");
    eventually(
        () -> assertThat(browser.nodes()).contains("100", "124", "35 more\nof 60 in").hasSize(30));
    browser.clickNode("3:in:uses");
    browser.expectText("#details", "26–50 of 60");
    browser.click("[data-place='3:in:uses next']");
    browser.expectText("#details", "51–60 of 60", "150", "159");
    assertThat(browser.nodes()).hasSize(14);

    browser.click("#label option[value=cost]");
    eventually(
        () -> assertThat(browser.nodes()).contains("100", "10", "1", "4").doesNotContain("bike"));
  }

  @Test
  void drawsAPath() {
    openParts("");
    browser.enter("#from", "spoke");
    browser.enter("#to", "1");
    browser.expectText("#path-result", "no path");
    browser.enter("#from", "BIKE");
    browser.enter("#to", "name=spoke");
    browser.expectText("#path-result", "2 hops");
    browser.expectNodes("bike", "wheel", "spoke");
    assertThat(browser.list("graph.edges('.step').map(edge => edge.id())"))
        .containsExactly("1,part,2", "2,part,3");
    browser.enter("#to", "nobody");
    browser.expectText("#path-result", "No record has name=nobody");
  }

  @Test
  void followsCommitsAndGoesBackInTime() {
    openParts("&open=2&selected=2&badge=total");
    browser.expectNodes("bike\n111", "wheel\n11", "spoke\n1", "acme\n0");
    client.set(3, "cost", 5);
    browser.expectNodes("bike\n115", "wheel\n15", "spoke\n5", "acme\n0");
    assertThat(browser.text("[data-key=total]")).isEqualTo("15");
    client.unlink(1, "part", 2);
    browser.expectNodes("wheel\n15", "spoke\n5", "acme\n0");

    browser.find("#time").sendKeys(Keys.LEFT);
    browser.expectNodes("bike\n115", "wheel\n15", "spoke\n5", "acme\n0");
    browser.find("#time").sendKeys(Keys.HOME);
    browser.expectNodes("bike\n111", "wheel\n11", "spoke\n1", "acme\n0");
    String shared = browser.driver.getCurrentUrl();
    browser.enter("#phrase", "2 hours ago");
    browser.expectText("#details", "None at this time");
    browser.click("#live");
    browser.expectNodes("wheel\n15", "spoke\n5", "acme\n0");

    browser.driver.get("about:blank");
    browser.driver.get(shared);
    browser.expectNodes("bike\n111", "wheel\n11", "spoke\n1", "acme\n0");
    assertThat(browser.text("#details h2")).isEqualTo("wheel");
  }

  @Test
  void worksByKeyboardAndKeepsTextAndIdsAsTheyAre() {
    client.write(
        new Batch()
            .set(BEYOND_A_DOUBLE, "name", MARKUP)
            .set(BEYOND_A_DOUBLE, "constructor", BEYOND_A_DOUBLE)
            .link(BEYOND_A_DOUBLE, "part", 1));
    openParts("&pinned=4");
    browser.expectNodes("acme");
    browser.click("#clear");
    browser.press("/", "onerror", Keys.ENTER);
    browser.expectText("#results", "1 record");
    browser.press(Keys.TAB, Keys.TAB, Keys.ENTER);
    browser.expectText("#details", MARKUP, "Record " + BEYOND_A_DOUBLE);
    assertThat(browser.text("[data-key=constructor]")).isEqualTo("" + BEYOND_A_DOUBLE);
    assertThat(browser.driver.getTitle()).isEqualTo("Tendril");

    // The layout is random, and may put the other record on any side.
    List<String> arrow =
        browser.list(
            """
            ((from, to) => [Math.abs(to.x - from.x) > Math.abs(to.y - from.y)
                ? (to.x > from.x ? 'RIGHT' : 'LEFT') : (to.y > from.y ? 'DOWN' : 'UP')])
              (graph.nodes('.chosen').position(), graph.$id('1').position())""");
    browser.find("#canvas").sendKeys(Keys.valueOf(arrow.get(0)), Keys.ENTER);
    browser.expectText("#details h2", "bike");
  }

  @Test
  void labelsMayLookLikeIdsOrConditions() {
    client.write(
        new Batch()
            .set(5, "name", "747")
            .set(6, "name", "R2=D2")
            .link(5, "part", 6, Map.of("qty", 3)));
    openParts("");
    browser.enter("#query", "747");
    browser.expectText("#results", "1 record\n747\n5");
    browser.enter("#query", "R2=D2");
    browser.expectText("#results", "1 record\nR2=D2");
    browser.enter("#from", "747");
    browser.enter("#to", "R2=D2");
    browser.expectNodes("747", "R2=D2");
    assertThat(browser.list("graph.edges().map(edge => edge.data('text'))"))
        .containsExactly("qty 3");
  }

  @Test
  void saysWhatIsWrongWithALinkAndShowsNothingElse() {
    openParts("&open=1");
    browser.expectNodes("bike", "wheel");
    browser.driver.get(server.url() + "/#env=missing");
    browser.expectText("#notice", "no environment 'missing'");
    browser.expectNodes();
  }

  private void openParts(String view) {
    client.write(
        new Batch()
            .set(1, "name", "bike")
            .set(1, "cost", 100)
            .set(2, "name", "wheel")
            .set(2, "cost", 10)
            .set(3, "name", "spoke")
            .set(3, "cost", 1)
            .set(4, "name", "acme")
            .link(1, "part", 2)
            .link(2, "part", 3)
            .link(2, "maker", 4));
    client.define("total", "coalesce(cost, 0) + sum(out(part), total)");
    browser.driver.get("about:blank");
    browser.driver.get(server.url() + "/#env=" + environment + view);
    browser.expectText("#results", "bike");
  }
}
