package org.rtstream.model.compartment;

import java.util.List;
import org.rtstream.assimilation.Esmda;
import org.rtstream.model.compartment.spec.Tuning;
import org.rtstream.model.compartment.spec.Unknown;

/** What ESMDA solves for: how a vector of unknowns x, as [unknown][member], becomes an epidemic. */
interface EsmdaProblem {
  /** A reading, and the day on which members are asked for it. */
  record Datum(int day, GaugeReport reading) {}

  /** The first day that is run, which may lie before the counts. */
  int firstDay();

  /** The unknowns of the ensembles. */
  List<Unknown> unknowns();

  /** In order of day. */
  List<Datum> data();

  Tuning.Compare compare();

  Esmda.Observations observations();

  Esmda method();

  double[][] prior();

  /** Puts an untouched ensemble into its state at the end of the day before the first. */
  void begin(AugmentedEnsemble ensemble, double[][] x, double[] known);

  /** Sets the unknowns that change from day to day. */
  void prepare(AugmentedEnsemble ensemble, double[][] x, int day);

  /** Expected reports in the units of the observations. It may overwrite them. */
  double[] transform(double[] expected);

  CompartmentForecaster.Future future(ForecastMemory memory);
}
