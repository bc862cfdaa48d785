package dev.tendril.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.client.Batch;
import dev.tendril.client.TendrilException.Code;
import dev.tendril.client.Transaction;
import dev.tendril.it.Http.Reply;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The JSON API and the metrics. JSON is written with single quotes here. */
@Tag("http")
class HttpIT extends SharedServer {
  private static final String ADMIN = Http.basic("admin", TestServer.PASSWORD);

  @Test
  void writesAndReadsEveryKindOfValueExactly() {
    String values =
        "[true,1,2.5,'text',{'whole':'9007199254740993'},{'real':'Infinity'},{'timestamp':'2026-01-02T03:04:05.000006Z'}]";
    for (var value : Cli.parse(values.replace('\'', '"'))) {
      assertThat(
              post("{'op':'add','record':'-9223372036854775808','key':'v','value':" + value + "}")
                  .status())
          .isEqualTo(200);
    }
    assertThat(get("record/-9223372036854775808")).contains("'values':{'v':" + values + "}");
    assertThat(client.get(Long.MIN_VALUE).get("v")).contains(9_007_199_254_740_993L, 2.5);
  }

  @Test
  void answersAsTheOtherDoorsDo() {
    long then =
        Cli.parse(
                post("""
                    [{'op':'set','record':1,'key':'name','value':'a/b c'},
                     {'op':'link','record':1,'key':'k','target':2,'properties':{'w':4}},
                     {'op':'link','record':1,'key':'k','target':3,'properties':{'w':1}},
                     {'op':'link','record':3,'key':'k','target':2,'properties':{'w':1}}]""")
                    .body())
            .get("time")
            .asLong();
    assertThat(get("follows/name=a%2Fb c")).isEqualTo("{'k':['2','3']}");
    assertThat(get("trace/2?after=k:1&limit=5")).isEqualTo("{'k':['3']}");
    assertThat(get("path?from=1&to=2&weight=w")).isEqualTo("{'cost':2.0,'paths':[['1','3','2']]}");
    assertThat(get("find?where=name=$n&$n=a/b c")).isEqualTo("{'count':1,'records':['1']}");
    assertThat(get("graph?records=1,2&show=name"))
        .isEqualTo("{'records':{'1':{'name':['a/b c']},'2':{}},'links':[['1','k','2']]}");

    long later = client.delete(3).time();
    assertThat(get("find")).isEqualTo("{'records':['1']}");
    assertThat(get("record/2?limit=0")).contains("'incoming':{'k':{'count':1,'records':[]}}");
    assertThat(get("record/2?limit=1&at=" + then))
        .contains("'incoming':{'k':{'count':2,'records':['1']}}");
    assertThat(get("moments?records=2"))
        .isEqualTo(List.of(then, later).toString().replace(" ", ""));
    assertThat(get("history/3")).contains("'change':'remove','key':'k','value':{'link':'2'}");
  }

  @Test
  void linksAmongRecordsAreFoundPastAHubsFirstPages() {
    Batch hub = new Batch();
    LongStream.range(0, 300).forEach(id -> hub.link(7, id % 2 == 0 ? "even" : "odd", id));
    long then = client.write(hub.link(7, "odd", Long.MAX_VALUE)).time();
    client.link(8, "later", 9);
    for (String time : List.of("", "&at=" + then)) {
      assertThat(get("graph?records=7,200,299," + Long.MAX_VALUE + time))
          .endsWith(
              "[['7','even','200'],['7','odd','7'],['7','odd','299'],['7','odd','"
                  + Long.MAX_VALUE
                  + "']]}");
    }
  }

  @Test
  void badRequestsNameTheirCauseAndWriteNothing() throws IOException {
    String good = "{'op':'link','record':1,'key':'k','target':2}";
    Map.of(
            "[" + good + ",{'op':'clear','record':1,'ky':'k'}]",
            "write 2: \\\"clear\\\" takes no 'ky'",
            "[" + good + ",{'op':'set','record':1.5,'key':'k','value':1}]",
            "'record' must be a whole",
            "{'op':'set','record':1,'key':'k','value':null}",
            "a value is",
            "{'op':'set','record':1,'key':'k','value':99999999999999999999}",
            "64 bits",
            "{'op':'delete','record':1,'record':2}",
            "Duplicate",
            good + good,
            "not JSON")
        .forEach((body, cause) -> assertRefused(400, cause, post(body)));
    assertThat(client.trace(2)).isEmpty();
    assertRefused(400, "no parameter 'limt'", call("trace/1?limt=1", null, "Authorization", ADMIN));
    assertThat(raw("GET /api/find?where=k+like+%wh% HTTP/1.0\r\nAuthorization: " + ADMIN))
        .contains(" 400 ", "URL-encoded");
    assertRefused(404, "no route", call("nothing", null, "Authorization", ADMIN));
    assertRefused(413, "8,192 bytes", call("login", " ".repeat(9000)));
  }

  @Test
  void needsLoginAndRightsAndRefusesOtherSites() throws IOException {
    assertRefused(401, "log in", call("trace/1", null));
    client.link(1, "k", 2);
    cli.variables.put("TENDRIL_NEW_PASSWORD", "secret");
    cli.runWithInput("user add ann\nuser grant ann read --env " + environment, "shell");
    String token =
        "Bearer "
            + Cli.parse(call("login", "{'user':'ann','password':'secret'}").body())
                .get("token")
                .asText();
    assertThat(Http.send(server.url() + "/api/environments", null, "Authorization", token).body())
        .isEqualTo("[\"" + environment + "\"]");
    assertRefused(
        403, "may not write", call("write", "{'op':'delete','record':1}", "Authorization", token));
    assertRefused(
        403,
        "may not read",
        Http.send(server.url() + "/api/trace/1", null, "Authorization", token));

    assertThat(call("trace/1", null, "Authorization", token, "Origin", server.url()).status())
        .isEqualTo(200);
    assertRefused(
        403,
        "other sites",
        call("trace/1", null, "Authorization", token, "Origin", "http://example.com"));
    assertRefused(403, "other sites", call("login", "{}", "Sec-Fetch-Site", "same-site"));
    assertThat(raw("GET /metrics HTTP/1.0\r\nHost: example.com")).contains(" 403 ");
    Http.send(server.url() + "/api/logout", "", "Authorization", token);
    assertRefused(401, "log in again", call("trace/1", null, "Authorization", token));
  }

  @Test
  void metricsCountWhatHappens() {
    client.define("fans", "count(in(likes))");
    Map<String, Double> before = metrics();
    try (Transaction transaction = client.begin()) {
      transaction.trace(2);
      client.link(1, "likes", 2);
      assertFails(Code.CONFLICT, transaction::commit);
    }
    client.upkeep().compact();
    Map<String, Double> after = metrics();
    Map.of(
            "commits_total", 1.0,
            "conflicts_total", 1.0,
            "index_links", 1.0,
            "compaction_merges_total", 1.0,
            "call_seconds_count{door=\"thrift\",operation=\"trace\"}", 1.0,
            "call_failures_total{door=\"thrift\",operation=\"commitTransaction\"}", 1.0)
        .forEach(
            (name, rise) ->
                assertThat(after.get(name) - before.getOrDefault(name, 0.0))
                    .as(name)
                    .isEqualTo(rise));
    assertThat(after.get("stabilizer_recomputed_total"))
        .isGreaterThan(before.get("stabilizer_recomputed_total"));
    assertThat(List.of(after.get("index_bytes"), after.get("rebuild_seconds")))
        .allMatch(each -> each > 0);
    assertThat(after.get("oldest_snapshot_seconds")).isZero();
  }

  private static String raw(String request) throws IOException {
    try (Socket socket = new Socket(TestServer.HOST, URI.create(server.url()).getPort())) {
      socket.getOutputStream().write((request + "\r\n\r\n").getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private static Map<String, Double> metrics() {
    return Http.send(server.url() + "/metrics", null)
        .body()
        .lines()
        .filter(line -> line.startsWith("tendril_"))
        .map(line -> line.substring("tendril_".length()).split(" "))
        .collect(Collectors.toMap(parts -> parts[0], parts -> Double.valueOf(parts[1])));
  }

  private static void assertRefused(int status, String cause, Reply reply) {
    assertThat(reply.body()).contains(cause);
    assertThat(reply.status()).isEqualTo(status);
  }

  private String get(String route) {
    Reply reply = call(route, null, "Authorization", ADMIN);
    assertThat(reply.status()).as(reply.body()).isEqualTo(200);
    return reply.body().replace('"', '\'');
  }

  private Reply post(String writes) {
    return call("write", writes, "Authorization", ADMIN);
  }

  private Reply call(String route, String body, String... headers) {
    String url =
        server.url() + "/api/" + route + (route.contains("?") ? "&" : "?") + "env=" + environment;
    return Http.send(url, body == null ? null : body.replace('\'', '"'), headers);
  }
}
