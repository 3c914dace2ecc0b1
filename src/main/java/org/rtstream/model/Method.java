package org.rtstream.model;

import org.rtstream.assimilation.Analysis;
import org.rtstream.assimilation.Enkf;
import org.rtstream.assimilation.Etkf;

/** A way to fit a model: a filter that goes day by day, or a method that takes a window whole. */
public enum Method {
  ETKF("etkf"),
  ENKF("enkf"),
  ESMDA("esmda"),
  FOUR_D_VAR("4dvar"),
  ANNEALING("annealing");

  private final String label;

  Method(String label) {
    this.label = label;
  }

  /** The name in flags, settings and results. */
  public String label() {
    return label;
  }

  public boolean isFilter() {
    return this == ETKF || this == ENKF;
  }

  /** The update step of a filter; a window method that leans on a filter gets the ETKF. */
  public Analysis analysis() {
    return this == ENKF ? new Enkf() : new Etkf();
  }
}
