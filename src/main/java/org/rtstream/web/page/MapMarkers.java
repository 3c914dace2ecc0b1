package org.rtstream.web.page;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.IOException;
import java.util.List;
import org.rtstream.stream.view.SeriesView;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.geography.Geography;
import org.rtstream.tracking.geography.Region;

/**
 * The latest estimates as points on a map, for Grafana. Its layer of shapes is fetched by the
 * reader's browser, which may not reach the daemon, while points come through the data source.
 */
final class MapMarkers {
  private static final ObjectMapper JSON = new ObjectMapper();

  private MapMarkers() {}

  /** A point for each series that has an estimate and a shape. */
  static ArrayNode of(Geography geography, List<SeriesView> all) throws IOException {
    ArrayNode markers = JSON.createArrayNode();
    for (SeriesView series : all) {
      Region region = geography.region(series.key().region());
      List<String> latest = series.latest();
      double[] centre =
          region.shape() == null ? new double[0] : centre(JSON.readTree(region.shape()));
      if (latest != null && centre.length > 0) {
        markers.add(
            Sheet.object(Estimate.COLUMNS, Estimate::numeric, latest)
                .put("name", region.name())
                .put("longitude", centre[0])
                .put("latitude", centre[1]));
      }
    }
    return markers;
  }

  /** The centroid of the largest polygon, so that islands do not pull it out to sea; else empty. */
  private static double[] centre(JsonNode shape) {
    JsonNode coordinates = shape.path("coordinates");
    double[] centre = {};
    double largest = 0;
    for (JsonNode polygon :
        shape.path("type").asText().equals("Polygon") ? List.of(coordinates) : coordinates) {
      JsonNode ring = polygon.path(0);
      double area = 0;
      double x = 0;
      double y = 0;
      for (int i = 0; i < ring.size(); i++) {
        JsonNode a = ring.get(i);
        JsonNode b = ring.get((i + 1) % ring.size());
        double cross =
            a.get(0).asDouble() * b.get(1).asDouble() - b.get(0).asDouble() * a.get(1).asDouble();
        area += cross;
        x += (a.get(0).asDouble() + b.get(0).asDouble()) * cross;
        y += (a.get(1).asDouble() + b.get(1).asDouble()) * cross;
      }
      if (Math.abs(area) > largest) {
        largest = Math.abs(area);
        centre = new double[] {x / (3 * area), y / (3 * area)};
      }
    }
    return centre;
  }
}
