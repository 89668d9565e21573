package dev.ambit.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.util.List;
import javax.imageio.ImageIO;
import org.knowm.xchart.CategoryChart;
import org.knowm.xchart.CategoryChartBuilder;
import org.knowm.xchart.style.Styler;

/** Draws the engine's figures from the file that {@code -rf json} writes. */
public final class Chart {
  private static final int WIDTH = 880;
  private static final int HEIGHT = 230;

  private static final List<String> WORK = List.of("read", "bind", "hop");
  private static final List<String> LIBRARIES =
      List.of("Ambit", "Grpc", "OpenTelemetry", "ThreadLocal", "ScopedValue");
  private static final List<Integer> COLOURS =
      List.of(0x0072B2, 0xE69F00, 0x009E73, 0x999999, 0xCC79A7);

  private Chart() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 2) {
      throw new IllegalArgumentException("Usage: ./bench @Chart results.json chart.png");
    }
    JsonNode results = new ObjectMapper().readTree(new File(args[0]));
    BufferedImage image =
        new BufferedImage(WIDTH, HEIGHT * WORK.size(), BufferedImage.TYPE_INT_RGB);
    Graphics2D canvas = image.createGraphics();
    for (String work : WORK) {
      panel(results, work).paint(canvas, WIDTH, HEIGHT);
      canvas.translate(0, HEIGHT);
    }
    ImageIO.write(image, "png", new File(args[1]));
  }

  private static CategoryChart panel(JsonNode results, String work) {
    CategoryChart chart =
        new CategoryChartBuilder()
            .width(WIDTH)
            .height(HEIGHT)
            .title(work + ", in ns (lower is better)")
            .build();
    chart
        .getStyler()
        .setPlotGridVerticalLinesVisible(false)
        .setYAxisMin(0.0)
        .setChartBackgroundColor(Color.WHITE)
        .setLegendPosition(Styler.LegendPosition.OutsideE);
    for (String library : LIBRARIES) {
      String name = ".engine." + library + "Benchmark." + work;
      List<JsonNode> runs =
          results
              .valueStream()
              .filter(run -> run.path("benchmark").asText().endsWith(name))
              .toList();
      if (!runs.isEmpty()) {
        chart
            .addSeries(
                library,
                runs.stream().map(run -> run.at("/params/variables").asText() + " bound").toList(),
                runs.stream()
                    .map(run -> run.at("/primaryMetric/scorePercentiles/50.0").asDouble())
                    .toList())
            .setFillColor(new Color(COLOURS.get(LIBRARIES.indexOf(library))));
      }
    }
    if (chart.getSeriesMap().isEmpty()) {
      throw new IllegalArgumentException(
          "The results have no '" + work + "' benchmark. Run ./bench engine -rf json.");
    }
    return chart;
  }
}
