package org.rtstream.model;

import java.util.List;
import java.util.function.BiFunction;
import org.rtstream.settings.Section;

/**
 * A model's entry in the catalog.
 *
 * @param name the value of {@code --model}, and the key of the model's own settings
 * @param methods those that its maths allows, the default first
 * @param extraSignals signals that it reads beyond the standard ones
 * @param factory reads every setting of the model. Faults are noted in the section and reported
 *     after it returns, so it must not throw on values that it has rejected
 */
public record ModelType(
    String name,
    List<Method> methods,
    List<String> extraSignals,
    BiFunction<Section, Timing, Model> factory) {

  /** The model with the settings that lie under its name. */
  public Model configure(Section root, Timing timing) {
    return factory.apply(root.section(name), timing);
  }
}
