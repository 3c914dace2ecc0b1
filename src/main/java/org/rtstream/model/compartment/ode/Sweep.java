package org.rtstream.model.compartment.ode;

/**
 * One pass over the members of an ensemble, bound to its rows. A step of the {@link Integrator} is
 * a list of these.
 */
sealed interface Sweep {
  /*
   * Each loop is short and has a single store, or the JIT would not vectorise it. Calling them
   * through an interface also keeps it from inlining them: it took seconds to compile the copies.
   */

  /** Runs the pass for a step of {@code h} days. */
  void run(double h);

  /** out = base + h · u · a · p. */
  record OneFlow(double[] out, double[] base, double u, double[] a, double[] p) implements Sweep {
    @Override
    public void run(double h) {
      sweep(out, base, h * u, a, p);
    }

    private static void sweep(double[] out, double[] base, double u, double[] a, double[] p) {
      for (int j = 0; j < out.length; j++) {
        out[j] = base[j] + u * (a[j] * p[j]);
      }
    }
  }

  /** The first flow, plus h · v · b · q. */
  record TwoFlows(OneFlow first, double v, double[] b, double[] q) implements Sweep {
    @Override
    public void run(double h) {
      double[] out = first.out;
      double[] base = first.base;
      double[] a = first.a;
      double[] p = first.p;
      double[] b = this.b;
      double[] q = this.q;
      double hu = h * first.u;
      double hv = h * v;
      for (int j = 0; j < out.length; j++) {
        out[j] = base[j] + (hu * (a[j] * p[j]) + hv * (b[j] * q[j]));
      }
    }
  }

  /** x += h (k₁ + 2 k₂ + 2 k₃) / 6, from the three stages that were reached with those slopes. */
  record Blend(double[] x, double[] second, double[] third, double[] fourth) implements Sweep {
    @Override
    public void run(double h) {
      sweep(x, second, third, fourth);
    }

    private static void sweep(double[] x, double[] second, double[] third, double[] fourth) {
      for (int j = 0; j < x.length; j++) {
        x[j] = ((second[j] + fourth[j]) + (2 * third[j] - x[j])) * (1.0 / 3);
      }
    }
  }

  /** out = base + weight · source, where each member has its own weight. */
  record OneSource(double[] out, double[] base, double[] weight, double[] source) implements Sweep {
    @Override
    public void run(double h) {
      OneFlow.sweep(out, base, 1, weight, source);
    }
  }

  /** out = base + Σ weights[k] · sources[k], for the four k from {@code first} on. */
  record FourSources(double[] out, double[] base, double[] weights, double[][] sources, int first)
      implements Sweep {
    @Override
    public void run(double h) {
      double[] out = this.out;
      double[] base = this.base;
      double a = weights[first];
      double b = weights[first + 1];
      double c = weights[first + 2];
      double d = weights[first + 3];
      double[] p = sources[first];
      double[] q = sources[first + 1];
      double[] r = sources[first + 2];
      double[] s = sources[first + 3];
      for (int j = 0; j < out.length; j++) {
        out[j] = base[j] + ((a * p[j] + b * q[j]) + (c * r[j] + d * s[j]));
      }
    }
  }

  /** Turns an exposure into the force of infection: out *= rate · boost. */
  record Force(double[] out, double[] rate, double[] boost) implements Sweep {
    @Override
    public void run(double h) {
      sweep(out, rate, boost);
    }

    private static void sweep(double[] out, double[] rate, double[] boost) {
      for (int j = 0; j < out.length; j++) {
        out[j] *= rate[j] * boost[j];
      }
    }
  }
}
