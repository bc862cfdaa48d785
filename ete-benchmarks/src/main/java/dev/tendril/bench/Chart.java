package dev.tendril.bench;

import com.google.common.math.DoubleMath;
import com.google.common.xml.XmlEscapers;
import com.google.errorprone.annotations.FormatMethod;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Draws how far each published result is from its target, as SVG. */
final class Chart {
  private static final int WIDTH = 900;
  private static final int ROW = 19;
  private static final int TOP = 58;
  private static final int TARGET_X = 560;
  private static final int PIXELS_PER_DOUBLING = 60;
  private static final double LONGEST_BAR = 2.5 * PIXELS_PER_DOUBLING;

  /** The number, the name, any cells, the ratio, the target, and the verdict. */
  private static final Pattern RESULT =
      Pattern.compile(
          "\\| *(\\w*) \\| ([^|]+) \\|.* ([\\d.,]+) \\| ([≥≤]) ([\\d.,]+) \\| (met|\\*\\*missed\\*\\*) \\|");

  private record Verdict(String target, String what, String goal, String measured, double margin) {}

  private Chart() {}

  private static Verdict read(Matcher row) {
    double measured = Double.parseDouble(row.group(3).replace(",", ""));
    double goal = Double.parseDouble(row.group(5).replace(",", ""));
    double margin = row.group(4).equals("≥") ? measured / goal : goal / measured;
    return new Verdict(
        row.group(1),
        row.group(2).replace("`", ""),
        row.group(4) + " " + row.group(5),
        row.group(3),
        margin);
  }

  /** From the tables of results in a Markdown page. */
  static String of(String page) {
    List<Verdict> verdicts =
        page.lines().map(RESULT::matcher).filter(Matcher::matches).map(Chart::read).toList();
    int height = TOP + ROW * verdicts.size() + 10;
    StringBuilder svg = new StringBuilder();
    svg.append(
        format(
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='12'>",
            WIDTH, height));
    svg.append("<rect width='100%' height='100%' fill='white'/>\n");
    svg.append(
        text(
            TARGET_X,
            18,
            "middle",
            "Each result against its target: missed to the left, met to the right"));
    for (int doublings = -2; doublings <= 2; doublings++) {
      int x = TARGET_X + doublings * PIXELS_PER_DOUBLING;
      svg.append(
          format(
              "<path d='M%d %dV%d' stroke='%s'/>",
              x, TOP - 14, height - 8, doublings == 0 ? "#222" : "#ddd"));
      svg.append(
          text(
              x, TOP - 19, "middle", doublings == 0 ? "target" : (1 << Math.abs(doublings)) + "×"));
    }
    for (int row = 0; row < verdicts.size(); row++) {
      svg.append(bar(verdicts.get(row), TOP + row * ROW));
    }
    return svg.append("</svg>\n").toString();
  }

  private static String bar(Verdict verdict, int y) {
    double length =
        Math.min(LONGEST_BAR, Math.abs(DoubleMath.log2(verdict.margin())) * PIXELS_PER_DOUBLING);
    boolean isMet = verdict.margin() >= 1;
    return text(TARGET_X - LONGEST_BAR - 10, y + 4, "end", verdict.target() + "  " + verdict.what())
        + format(
            "<rect x='%.0f' y='%d' width='%.0f' height='12' fill='%s'/>",
            isMet ? TARGET_X : TARGET_X - length,
            y - 6,
            Math.max(1, length),
            isMet ? "#2c8a63" : "#c8442f")
        + text(
            TARGET_X + (isMet ? length : 0) + 6,
            y + 4,
            "start",
            verdict.measured() + " (" + verdict.goal() + ")");
  }

  private static String text(double x, int y, String anchor, String words) {
    return format(
        "<text x='%.0f' y='%d' text-anchor='%s'>%s</text>",
        x, y, anchor, XmlEscapers.xmlContentEscaper().escape(words));
  }

  @FormatMethod
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values) + "\n";
  }
}
