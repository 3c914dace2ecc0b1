package org.rtstream.assimilation.variational;

import java.util.List;

/**
 * A path to be found, with a state at each of the times 0 to {@code times} − 1.
 *
 * @param priorMean of the state at time 0
 * @param priorSds likewise; the variables are independent
 * @param driftSds one for each variable that changes with time. It is 0 for one that must obey the
 *     dynamics in the end, and otherwise the sd of its departure from them in a step. The variables
 *     after these are constants
 * @param bounds on the state, at every time
 */
public record PathProblem(
    Dynamics dynamics,
    int times,
    double[] priorMean,
    double[] priorSds,
    double[] driftSds,
    Bounds bounds,
    List<Measurement> measurements) {}
