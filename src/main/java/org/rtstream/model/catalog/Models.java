package org.rtstream.model.catalog;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.rtstream.model.ModelType;
import org.rtstream.model.age.SeirAge;
import org.rtstream.model.asymptomatic.SeirAsymptomatic;
import org.rtstream.model.contact.SeirContact;
import org.rtstream.model.detection.SeirDetection;
import org.rtstream.model.renewal.RenewalModel;
import org.rtstream.model.sir.Sir;

/** Every model that {@code --model} can name. */
public final class Models {
  private static final Map<String, ModelType> BY_NAME = new LinkedHashMap<>();

  static {
    register(RenewalModel.TYPE);
    register(SeirAge.TYPE);
    register(SeirAsymptomatic.TYPE);
    register(SeirContact.TYPE);
    register(Sir.TYPE);
    register(Sir.WITH_TREATMENT);
    register(SeirDetection.TYPE);
  }

  private Models() {}

  static void register(ModelType type) {
    BY_NAME.put(type.name(), type);
  }

  /** Whether a model has a setting {@code population} that may be one number. */
  public static boolean takesOnePopulation(String name) {
    return !name.equals(RenewalModel.TYPE.name()) && !name.equals(SeirContact.TYPE.name());
  }

  public static Map<String, ModelType> byName() {
    return Collections.unmodifiableMap(BY_NAME);
  }
}
