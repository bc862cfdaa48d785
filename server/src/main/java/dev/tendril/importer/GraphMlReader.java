package dev.tendril.importer;

import static javax.xml.stream.XMLStreamConstants.END_ELEMENT;
import static javax.xml.stream.XMLStreamConstants.START_ELEMENT;

import com.google.common.base.Splitter;
import dev.tendril.importer.ImportOptions.Decimal;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** GraphML, streamed. It reads no DTD and no external entity. Nested graphs are flattened. */
final class GraphMlReader {
  private static final int MAX_DEPTH = 256;

  private final Intake intake;
  private final Map<String, Attribute> attributes = new HashMap<>();
  private final List<Attribute> withDefaults = new ArrayList<>();
  private final Deque<Element> open = new ArrayDeque<>();

  /** A {@code <key>}. */
  private record Attribute(
      String name, String domain, Column.Type type, Column column, @Nullable String fallback) {}

  /** An open element, with the {@code <data>} found in it so far. */
  private record Element(
      String name,
      long line,
      Map<String, String> markup,
      boolean undirected,
      List<Map.Entry<Attribute, String>> data) {}

  GraphMlReader(Intake intake) {
    this.intake = intake;
  }

  void read(BufferedReader text) throws IOException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    factory.setProperty("jdk.xml.maxElementDepth", MAX_DEPTH);
    // With no DTD nothing can expand, but these limits would still count every &amp;.
    factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
    skipLeadingSpace(text);
    try {
      XMLStreamReader xml = factory.createXMLStreamReader(text);
      while (xml.hasNext()) {
        int event = xml.next();
        if (event == START_ELEMENT) {
          start(xml);
        } else if (event == END_ELEMENT) {
          end(open.pop());
        }
      }
    } catch (XMLStreamException e) {
      if (e.getNestedException() instanceof IOException cause) {
        throw cause;
      }
      String place =
          e.getLocation() == null
              ? ""
              : ":"
                  + e.getLocation().getLineNumber()
                  + ": column "
                  + e.getLocation().getColumnNumber();
      throw new IllegalArgumentException(
          intake.file
              + place
              + ": "
              + String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", ""),
          e);
    }
  }

  private void start(XMLStreamReader xml) throws XMLStreamException {
    Map<String, String> markup = new HashMap<>();
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      markup.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
    }
    String name = xml.getLocalName();
    Element parent = open.peek();
    if (parent == null && !name.equals("graphml")) {
      throw new IllegalArgumentException(
          intake.file + " is XML but not GraphML: it starts with <" + name + ">");
    }
    if (name.equals("key")) {
      declare(markup, contentOf(xml, true));
    } else if (name.equals("data") && parent != null) {
      Attribute attribute = attributeOf(markup.getOrDefault("key", ""));
      String text = contentOf(xml, false);
      if (text == null || !parent.name().matches("node|edge")) {
        intake.notices.say(
            "%s: <data> for %s is left out, as it is markup or not on a node or an edge"
                .formatted(intake.file, BadRow.quote(attribute.name())));
      } else {
        parent.data().add(Map.entry(attribute, text));
      }
    } else {
      String direction = markup.getOrDefault(name.equals("graph") ? "edgedefault" : "directed", "");
      boolean undirected =
          direction.isEmpty()
              ? parent != null && parent.undirected()
              : direction.matches("undirected|false|0");
      open.push(
          new Element(
              name, xml.getLocation().getLineNumber(), markup, undirected, new ArrayList<>()));
    }
  }

  private void end(Element element) {
    try {
      switch (element.name()) {
        case "node" -> node(element);
        case "edge" -> edge(element);
        case "hyperedge" -> throw new BadRow("<hyperedge>", "a link has two ends");
        default -> {}
      }
    } catch (BadRow bad) {
      intake.bad(element.line(), bad);
    }
  }

  private void node(Element node) {
    List<Cell> cells = new ArrayList<>();
    for (String label :
        Splitter.on(':').omitEmptyStrings().split(node.markup().getOrDefault("labels", ""))) {
      cells.add(new Cell("labels", "label", label, null));
    }
    dataOf(node).forEach(entry -> addCell(cells, entry));
    intake.record(node.line(), Id.of(node.markup().getOrDefault("id", ""), "id"), cells);
  }

  private void edge(Element edge) {
    String label = edge.markup().getOrDefault("label", "");
    List<Map.Entry<Attribute, String>> data = dataOf(edge);
    boolean hasOwnLabel = data.stream().anyMatch(entry -> entry.getKey().name().equals("labelE"));
    List<Cell> cells = new ArrayList<>();
    for (Map.Entry<Attribute, String> entry : data) {
      if (entry.getKey().name().equalsIgnoreCase(hasOwnLabel ? "labelE" : "label")) {
        label = entry.getValue().strip();
      } else {
        addCell(cells, entry);
      }
    }
    if (edge.undirected()) {
      intake.notices.say(intake.file + ": undirected edges become a link each way");
    }
    if (edge.markup().containsKey("id")) {
      intake.notices.say(
          intake.file
              + ": the ids of edges are not kept, since a link is known by its ends and its key");
    }
    Id source = Id.of(edge.markup().getOrDefault("source", ""), "source");
    Id target = Id.of(edge.markup().getOrDefault("target", ""), "target");
    intake.link(
        edge.line(),
        source,
        label.isEmpty() ? null : intake.keyFor(label),
        target,
        cells,
        edge.undirected());
  }

  private List<Map.Entry<Attribute, String>> dataOf(Element element) {
    List<Map.Entry<Attribute, String>> data = new ArrayList<>(element.data());
    for (Attribute attribute : withDefaults) {
      boolean applies =
          attribute.domain().equals("all") || attribute.domain().equals(element.name());
      if (applies && data.stream().noneMatch(entry -> entry.getKey().equals(attribute))) {
        data.add(Map.entry(attribute, Objects.requireNonNull(attribute.fallback())));
      }
    }
    return data;
  }

  private static void addCell(List<Cell> cells, Map.Entry<Attribute, String> entry) {
    boolean isText = entry.getKey().type() == Column.Type.TEXT;
    if (isText || !entry.getValue().isBlank()) {
      cells.add(
          entry
              .getKey()
              .column()
              .cell(
                  isText ? entry.getValue() : entry.getValue().strip().replace("INF", "Infinity")));
    }
  }

  private Attribute attributeOf(String id) {
    return attributes.containsKey(id) ? attributes.get(id) : declare(Map.of("id", id), null);
  }

  private Attribute declare(Map<String, String> markup, @Nullable String fallback) {
    String id = markup.getOrDefault("id", "");
    String name = markup.getOrDefault("attr.name", id);
    Column.Type type =
        Column.Type.named(markup.getOrDefault("attr.type", "")).orElse(Column.Type.TEXT);
    Column column =
        new Column(
            name, name.equals("labelV") ? "label" : intake.keyFor(name), type, Decimal.POINT);
    Attribute attribute =
        new Attribute(name, markup.getOrDefault("for", "all"), type, column, fallback);
    attributes.put(id, attribute);
    if (fallback != null) {
      withDefaults.add(attribute);
    }
    return attribute;
  }

  /**
   * Reads to the element's end. Gives its text, or its {@code <default>}'s; null if there is none
   * or markup.
   */
  private static @Nullable String contentOf(XMLStreamReader xml, boolean ofDefault)
      throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    String fallback = null;
    boolean hasMarkup = false;
    for (int event = xml.next(); event != END_ELEMENT; event = xml.next()) {
      if (event == START_ELEMENT) {
        hasMarkup = true;
        boolean isDefault = xml.getLocalName().equals("default");
        String inner = contentOf(xml, false);
        fallback = isDefault ? inner : fallback;
      } else if (xml.isCharacters() || event == XMLStreamConstants.CDATA) {
        text.append(xml.getText());
      }
    }
    return ofDefault ? fallback : hasMarkup ? null : text.toString();
  }

  private static void skipLeadingSpace(BufferedReader text) throws IOException {
    do {
      text.mark(1);
    } while (Character.isWhitespace(text.read()));
    text.reset();
  }
}
