package org.rtstream.model.compartment.ode;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The value of rates for each member, worked out again only when a parameter in them changes. */
final class RateTable {
  private final int members;
  private final IdentityHashMap<Rate, Entry> entries = new IdentityHashMap<>(512);

  /** Each formula comes after its parts. */
  private final List<Entry> formulas = new ArrayList<>();

  private long clock;
  private long refreshedAt;

  RateTable(int members) {
    this.members = members;
  }

  Entry entry(Rate rate) {
    Entry entry = entries.get(rate);
    if (entry == null) {
      add(rate);
      return Objects.requireNonNull(entries.get(rate));
    }
    return entry;
  }

  /** Adds a rate after its parts. No recursion, for the JIT's sake: see {@link #refresh}. */
  private void add(Rate root) {
    ArrayDeque<Rate> waiting = new ArrayDeque<>();
    waiting.push(root);
    while (!waiting.isEmpty()) {
      Rate rate = waiting.peek();
      Entry left = null;
      Entry right = null;
      if (rate instanceof Formula formula) {
        left = entries.get(formula.left());
        right = entries.get(formula.right());
        if (left == null || right == null) {
          waiting.push(left == null ? formula.left() : formula.right());
          continue;
        }
      }
      Entry entry = new Entry(waiting.pop(), left, right);
      entries.put(rate, entry);
      if (left != null) {
        formulas.add(entry);
      }
      clock++;
    }
  }

  /**
   * Brings every entry up to date; call it before reading any. It is a flat sweep that readers do
   * not hide, because the JIT spends seconds on inlining it, and holds up the rest.
   */
  void refresh() {
    if (refreshedAt != clock) {
      refreshedAt = clock;
      for (Entry formula : formulas) {
        formula.recompute();
      }
    }
  }

  /** One rate. Where all members share its value, the row is filled only if it is asked for. */
  final class Entry {
    private final Rate rate;
    private final @Nullable Entry left;
    private final @Nullable Entry right;
    private double[] row = {};
    private boolean shared = true;
    private boolean filled;
    private double value;
    private double largest = Double.NaN;
    private long changedAt;

    private Entry(Rate rate, @Nullable Entry left, @Nullable Entry right) {
      this.rate = rate;
      this.left = left;
      this.right = right;
      changedAt = rate instanceof Formula ? 0 : ++clock;
      if (rate instanceof Parameter parameter) {
        value = parameter.standard();
      } else if (rate instanceof Constant constant) {
        value = constant.number();
      }
    }

    void set(double forAll) {
      if (!shared || value != forAll) {
        value = forAll;
        changed(true, ++clock);
      }
    }

    void set(double[] perMember) {
      System.arraycopy(perMember, 0, storage(), 0, members);
      changed(false, ++clock);
    }

    boolean shared() {
      return shared;
    }

    /** The value of a shared rate. */
    double value() {
      return value;
    }

    /** Each member's value, in a live array that must not be written to. */
    double[] row() {
      if (!filled) {
        Arrays.fill(storage(), value);
        filled = true;
      }
      return row;
    }

    double largest() {
      if (Double.isNaN(largest)) {
        largest = shared ? value : MemberLoops.largest(row);
      }
      return largest;
    }

    private void recompute() {
      if (left != null && right != null && Math.max(left.changedAt, right.changedAt) > changedAt) {
        Formula.Operator operator = ((Formula) rate).operator();
        if (left.shared && right.shared) {
          value = operator.apply(left.value, right.value);
        } else {
          MemberLoops.apply(operator, left.row(), right.row(), storage());
        }
        changed(left.shared && right.shared, clock);
      }
    }

    private void changed(boolean nowShared, long time) {
      shared = nowShared;
      filled = !nowShared;
      largest = Double.NaN;
      changedAt = time;
    }

    private double[] storage() {
      if (row.length == 0) {
        row = new double[members];
      }
      return row;
    }
  }
}
