package org.rtstream.model.compartment;

import java.util.List;
import org.rtstream.assimilation.Esmda;

/** What ESMDA solves for: how a vector of unknowns x, as [unknown][member], becomes an epidemic. */
interface Course {
  /** A reading, and the day on which members are asked for it. */
  record Datum(int day, Reading reading) {}

  /** The first day that is run, which may lie before the counts. */
  int firstDay();

  /** The unknowns of the swarms. */
  List<Unknown> unknowns();

  /** In order of day. */
  List<Datum> data();

  Tuning.Compare compare();

  Esmda.Observations observations();

  Esmda method();

  double[][] prior();

  /** Puts an untouched swarm into its state at the end of the day before the first. */
  void begin(Swarm swarm, double[][] x, double[] known);

  /** Sets the unknowns that change from day to day. */
  void prepare(Swarm swarm, double[][] x, int day);

  /** Expected reports in the units of the observations. It may overwrite them. */
  double[] transform(double[] expected);

  Outlook.Future future(Memory memory);
}
