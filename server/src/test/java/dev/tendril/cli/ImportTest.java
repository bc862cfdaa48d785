package dev.tendril.cli;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.client.Entry;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ImportTest extends CommandFixture {
  private static final String CLEAN =
      "from,to,price,note\nZoë,007,1.5,\"two\nlines\"\n007,Zoë,20,\"a, b\"\n";

  static Stream<Arguments> savedForms() throws IOException {
    ByteArrayOutputStream gzipped = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(gzipped)) {
      out.write(CLEAN.getBytes(UTF_8));
    }
    return Stream.of(
        form("mark", "\uFEFF" + CLEAN, UTF_8),
        form("UTF-16", "\uFEFF" + CLEAN, UTF_16LE),
        form("UTF-16 with no mark", CLEAN, UTF_16BE),
        form("Windows-1252", CLEAN, Charset.forName("windows-1252")),
        form("CRLF", CLEAN.replace("\n", "\r\n"), UTF_8),
        form("CR", CLEAN.replace("\n", "\r"), UTF_8),
        form("no last line end", CLEAN.strip(), UTF_8),
        form(
            "semicolons",
            "sep=;\nfrom;to;price;note\nZoë;007;1,5;\"two\nlines\"\n007;Zoë;20;a, b\n",
            UTF_8),
        form(
            "tabs",
            "from\tto\tprice\tnote\nZoë\t007\t1.5\t\"two\nlines\"\n007\tZoë\t20\ta, b\n",
            UTF_8),
        form(
            "padding",
            " FROM , To, price ,note,\nZoë, 007, 1.5, \"two\nlines\",\n007 ,Zoë,20,\"a, b\" ,\n",
            UTF_8),
        form("title and blank rows", "Trades of March, final\n,,,\n\n" + CLEAN + ",,,\n\n", UTF_8),
        Arguments.of("gzip", gzipped.toByteArray()));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("savedForms")
  void fileAsPeopleSaveItGivesTheSameDatabase(String name, byte[] bytes) throws IOException {
    run("import", Files.write(folder.resolve("saved"), bytes));
    List<Entry> saved = contents();
    environment = newEnvironment();
    run("import", file("clean.csv", CLEAN));
    assertThat(saved).isEqualTo(contents());
    assertThat(saved.stream().map(Entry::properties))
        .contains(Map.of("price", 1.5, "note", "two\nlines"), Map.of("price", 20L, "note", "a, b"));
    assertThat(run("follows", "id=007", "--show", "id")).isEqualTo("{\"link\":[\"Zoë\"]}");
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of("a.txt", "1 2\n3\n", "a.txt:2: column 2: expected 'from to [weight]'"),
        Arguments.of("a.txt", "1 2 heavy\n", "a.txt:1: column 3 (weight): 'heavy' is not a number"),
        Arguments.of(
            "a.csv",
            "id,n:int\n1,2\n2,\"x\"\n",
            "a.csv:3: column 2 (n:int): 'x' is not a whole number"),
        Arguments.of("a.csv", "from,to\n1,2\n1,\n", "a.csv:3: column 2 (to): the id is missing"),
        Arguments.of("a.csv", "id,a\n1,2,3\n", "a.csv:2: column 3: the row has 3 cells"),
        Arguments.of(
            "a.csv", "id,a\n1,\"open\n2,b\n", "a.csv:2: column 2: this quote is never closed"),
        Arguments.of("a.csv", "parent,child\nx,y\n", "--from and --to"),
        Arguments.of(
            "a.csv",
            "id;n\n1;1,234\n",
            "a.csv:2: column 2 (n): '1,234' could be thousands or a fraction; give --decimal"),
        Arguments.of("a.csv", "id,x:double[]\n1,\"1.5;2,5\"\n", "mixes decimal points and commas"),
        Arguments.of("a.mtx", "%%MatrixMarket matrix\n3 3 2\n2 1\n", "Matrix Market"),
        Arguments.of("a.txt", "Rome\tOslo\nOslo\tNew York\n", "--format tsv"),
        Arguments.of("a.jsonl", "{\"id\":1}\n{\"id\":2,\n", "a.jsonl:2: column"),
        Arguments.of(
            "a.json",
            "[{\"id\":1},\n{\"id\":2,\"a\":\"\\ud800\"}]",
            "a.json:2: column a: the text holds half"),
        Arguments.of("a.json", "[{\"id\":1,\"a\":1,\"a\":2}]", "Duplicate field"),
        Arguments.of(
            "a.graphml",
            "<graphml><graph>\n<node id='1'/><edge source='1'/></graph></graphml>",
            "a.graphml:2: column target"),
        Arguments.of("a.graphml", "<graphml><graph><node id='1'/>", "a.graphml:1: column"),
        Arguments.of("a.xlsx", "PK\3\4", "save it as CSV"));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void faultIsNamedAndNothingIsImported(String name, String content, String message)
      throws IOException {
    assertThat(fail("import", file("good.txt", "8 9\n"), file(name, content)))
        .contains(message, "nothing was imported");
    assertThat(contents()).isEmpty();
  }

  @Test
  void otherCodePageNeedsItsFlag() throws IOException {
    Path file =
        Files.write(folder.resolve("ru.csv"), "id,name\n1,Москва\n".getBytes("windows-1251"));
    assertThat(fail("import", file)).contains("ru.csv:2", "--encoding");
    run("import", file, "--encoding", "windows-1251");
    assertThat(run("get", 1)).isEqualTo("{\"name\":[\"Москва\"]}");
  }

  @Test
  void externalEntitiesAreNeverRead() throws IOException {
    Path secret = file("private.txt", "private");
    String xml =
        "<!DOCTYPE graphml [<!ENTITY e SYSTEM '"
            + secret.toUri()
            + "'>]><graphml><graph><node id='1'><data key='a'>&e;</data></node></graph></graphml>";
    assertThat(fail("import", file("x.graphml", xml))).contains("\"e\"");
    assertThat(contents()).isEmpty();
  }

  @Test
  void skipBadCountsAndNamesWhatItLeavesOut() throws IOException {
    assertThat(run("import", file("a.txt", "1 2\noops\n2 3 x\n2 1\n"), "--skip-bad"))
        .isEqualTo("{\"records\":2,\"links\":2,\"duplicates\":0,\"skipped\":2}");
    assertThat(notes).contains("a.txt:2", "a.txt:3");
  }

  @Test
  void idsThatLookLikeNumbersKeepTheirSpellingAndAreFoundAgain() throws IOException {
    assertThat(run("import", file("a.txt", "007 7\n123e456 12345678901234567890\nA a\n")))
        .startsWith("{\"records\":6,");
    run("import", file("b.txt", "7 A\n"));
    assertThat(run("get", "id=007", "link.link.link.id"))
        .isEqualTo("{\"link.link.link.id\":[\"a\"]}");
    assertThat(run("follows", "id=123e456", "--show", "id")).contains("\"12345678901234567890\"");
  }

  @Test
  void utf8WithAStrayByteIsRefusedNotGarbled() throws IOException {
    byte[] bytes = "id,name\n1,Köln ?\n".getBytes(UTF_8);
    bytes[bytes.length - 2] = (byte) 0xE9;
    assertThat(fail("import", Files.write(folder.resolve("mixed.csv"), bytes)))
        .contains("mixed.csv:2", "--encoding");
  }

  @Test
  void noBreakSpacesGroupDigitsButPlainOnesDoNot() throws IOException {
    run("import", file("a.csv", "id,n,phone\n1,1\u00A0200,555 123 456\n"));
    assertThat(run("get", 1)).isEqualTo("{\"n\":[1200],\"phone\":[\"555 123 456\"]}");
  }

  @Test
  void wholeColumnDecidesItsType() throws IOException {
    run(
        "import",
        file(
            "a.csv",
            "ID,Label,zip,unit price,ok,n\n1,Shop,12345,\"1,234.50\",TRUE,1\n2,,01234,3,false,n/a\n"));
    assertThat(notes)
        .contains(
            "'unit price' is not a valid key, and becomes unit_price",
            "column 6 (n) is kept as text");
    assertThat(run("get", 1))
        .isEqualTo(
            "{\"label\":[\"Shop\"],\"n\":[\"1\"],\"ok\":[true],\"unit_price\":[1234.5],\"zip\":[\"12345\"]}");
  }

  @Test
  void flagsNameColumnsAndSupplyAHeader() throws IOException {
    run(
        "import",
        file("a.csv", "Parent,Child,kind\n1,2,has part\n"),
        "--from",
        "parent",
        "--to",
        "child",
        "--label",
        "kind");
    run("import", file("b.csv", "1;3;4\n"), "--header", "from,to,qty", "--key", "uses");
    run("import", file("c.csv", "1,4\n"), "--undirected");
    run("import", file("d.csv", "sku,size\n1,9\n"), "--id", "sku");
    assertThat(run("get", 1))
        .isEqualTo(
            "{\"has_part\":[\"@2\"],\"link\":[\"@4\"],\"size\":[9],\"sku\":[\"1\"],\"uses\":[\"@3\"]}");
    assertThat(run("follows", 4)).isEqualTo("{\"link\":[1]}");
  }

  @Test
  void firstRowUnderASuppliedHeaderIsDataWhateverItLooksLike() throws IOException {
    assertThat(
            run(
                "import",
                file("langs-header.csv", "code:ID,name\n"),
                file("langs.csv", "id,Indonesian\nen,English\n")))
        .startsWith("{\"records\":2,");
    assertThat(
            run("import", file("tags.csv", "# tags\n#rust,go\njava,go\n"), "--header", "from,to"))
        .contains("\"links\":2,");
  }

  @Test
  void undirectedRowMakesTwoLinksButIsSkippedOnce() throws IOException {
    Path edges = file("gephi.csv", "Source,Target,Type\n1,2,Undirected\n1,9,Undirected\n");
    assertThat(run("import", edges, file("n.csv", "Id\n1\n2\n"), "--skip-bad"))
        .isEqualTo("{\"records\":2,\"links\":2,\"duplicates\":0,\"skipped\":1}");
  }

  @Test
  void integersThatAnEarlierImportTookAsTextArePointedOut() throws IOException {
    run("import", file("a.txt", "1 x\n"));
    run("import", file("b.txt", "1 2\n"));
    assertThat(notes).contains("--text-ids");
  }

  @Test
  void repeatsAndChangesAreReportedAndImportingAgainChangesNothing() throws IOException {
    Path links = file("l.csv", "Source,Target,Weight\n1,2,5\n1,2,6\n1,3,1\n");
    Path records = file("r.csv", "id,name\n1,a\n2,b\n");
    assertThat(run("import", links, records))
        .isEqualTo("{\"records\":3,\"links\":2,\"duplicates\":1,\"skipped\":0}");
    assertThat(notes)
        .contains(
            "1 repeated links have properties that differ",
            "no record file, such as '3' at " + links + ":4");
    String history = run("history", 1);
    assertThat(history).contains("{\"weight\":6}").doesNotContain("\"weight\":5");
    assertThat(run("import", records, links))
        .isEqualTo("{\"records\":3,\"links\":2,\"duplicates\":1,\"skipped\":0}");
    assertThat(run("history", 1)).isEqualTo(history);
    run("import", file("l2.txt", "1 2 7\n"), file("r2.csv", "id,name\n1,z\n2,b\n"));
    assertThat(notes)
        .contains(
            "1 of them had other properties",
            "1 values are added to keys that had a different one");
  }

  @Test
  void jsonInEveryShapeAndGraphMlGiveTheSameGraph() throws IOException {
    String nodes = "{\"id\":\"a\",\"label\":\"T\",\"n\":[1,2.5]},{\"id\":\"b\",\"none\":null}";
    String link = "{\"source\":\"a\",\"target\":\"b\",\"label\":\"k\",\"w\":true}";
    String graphml =
        """
        <graphml><key id="0" for="node" attr.name="label"/><key id="1" attr.name="n" attr.type="long"/>
        <key id="2" attr.name="n" attr.type="double"/><key id="3" for="edge" attr.name="w" attr.type="boolean"><default>true</default></key>
        <graph edgedefault="undirected"><edge source="a" target="b" label="k" directed="true"/><node id="b"/>
        <node id="a"><data key="0">T</data><data key="1">1</data><data key="2">2.5</data></node></graph></graphml>""";
    for (String content :
        List.of(
            "[" + nodes + "," + link + "]",
            nodes.replace("},{", "}\n{") + "\n" + link,
            "{\"links\":[" + link + "],\"nodes\":[" + nodes + "]}",
            graphml)) {
      environment = newEnvironment();
      assertThat(run("import", file("unnamed", content))).startsWith("{\"records\":2,\"links\":1,");
      assertThat(run("get", "id=a", "--show", "id"))
          .isEqualTo("{\"id\":[\"a\"],\"k\":[\"b\"],\"label\":[\"T\"],\"n\":[1,2.5]}");
      assertThat(run("history", "id=a", "k")).contains("\"properties\":{\"w\":true}");
    }
  }

  private static Arguments form(String name, String text, Charset charset) {
    return Arguments.of(name, text.getBytes(charset));
  }
}
