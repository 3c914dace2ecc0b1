package org.rtstream.model.compartment;

import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The value of rates for each member, worked out again only when a parameter in them changes. */
final class RateTable {
  private final int members;
  private final IdentityHashMap<Rate, Entry> byIdentity = new IdentityHashMap<>();
  private final Map<Rate, Entry> byFormula = new HashMap<>();
  private long clock = 1;

  RateTable(int members) {
    this.members = members;
  }

  Entry entry(Rate rate) {
    Entry entry = byIdentity.get(rate);
    if (entry == null) {
      entry = byFormula.get(rate);
      if (entry == null) {
        entry = new Entry(rate);
        byFormula.put(rate, entry);
      }
      byIdentity.put(rate, entry);
    }
    return entry;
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
    private long changedAt = 1;
    private long checkedAt;

    private Entry(Rate rate) {
      this.rate = rate;
      left = rate instanceof Formula formula ? entry(formula.left()) : null;
      right = rate instanceof Formula formula ? entry(formula.right()) : null;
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
      refresh();
      return shared;
    }

    /** The value of a shared rate. */
    double value() {
      refresh();
      return value;
    }

    /** Each member's value, in a live array that must not be written to. */
    double[] row() {
      refresh();
      if (!filled) {
        Arrays.fill(storage(), value);
        filled = true;
      }
      return row;
    }

    double largest() {
      refresh();
      if (Double.isNaN(largest)) {
        largest = shared ? value : Rows.largest(row);
      }
      return largest;
    }

    private void refresh() {
      if (checkedAt == clock || left == null || right == null) {
        return;
      }
      left.refresh();
      right.refresh();
      if (Math.max(left.changedAt, right.changedAt) > checkedAt) {
        Formula.Operator operator = ((Formula) rate).operator();
        if (left.shared && right.shared) {
          value = operator.apply(left.value, right.value);
        } else {
          Rows.apply(operator, left.row(), right.row(), storage());
        }
        changed(left.shared && right.shared, clock);
      }
      checkedAt = clock;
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
