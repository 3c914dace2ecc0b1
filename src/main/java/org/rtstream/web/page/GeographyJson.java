package org.rtstream.web.page;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import org.rtstream.tracking.geography.Geography;
import org.rtstream.tracking.geography.Region;

/** A geography as the view reads it. */
final class GeographyJson {
  private GeographyJson() {}

  /** The regions whose ids begin with a prefix. */
  static ArrayNode of(Geography geography, String prefix) {
    ArrayNode places = JsonNodeFactory.instance.arrayNode();
    for (String id : geography.ids()) {
      Region region = geography.region(id);
      if (id.startsWith(prefix)) {
        ObjectNode place = places.addObject().put("id", id).put("name", region.name());
        if (region.parent() != null && region.parent().startsWith(prefix)) {
          place.put("parent", region.parent());
        }
        if (!Double.isNaN(region.population())) {
          place.put("population", region.population());
        }
        if (region.shape() != null) {
          place.putRawValue("shape", new RawValue(region.shape()));
        }
      }
    }
    return places;
  }
}
