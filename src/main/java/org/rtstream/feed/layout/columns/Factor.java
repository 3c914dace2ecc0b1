package org.rtstream.feed.layout.columns;

import java.util.Arrays;
import java.util.List;
import org.rtstream.feed.table.Column;

/**
 * Sorts rows into classes that are numbered from 0, in order of appearance.
 *
 * @param ids each row's class
 * @param firstRows each class's first row
 */
public record Factor(int[] ids, int[] firstRows) {
  private static final long GOLDEN = 0x9E3779B97F4A7C15L;

  /** The rows that are alike in all of these columns. */
  public static Factor of(List<Field> fields, int rows) {
    Factor factor = new Factor(new int[rows], new int[Math.min(1, rows)]);
    for (Field field : fields) {
      factor = factor.refine(field.column);
    }
    return factor;
  }

  public int size() {
    return firstRows.length;
  }

  /** How many rows are alike in their day and in all of these columns to an earlier one. */
  public static int repeats(int[] days, List<Field> fields) {
    long[] hashes = new long[days.length];
    for (int row = 0; row < days.length; row++) {
      long hash = days[row] * GOLDEN;
      for (Field field : fields) {
        hash = (Long.rotateLeft(hash, 29) + field.column.code(row)) * GOLDEN;
      }
      hashes[row] = hash;
    }
    Arrays.sort(hashes);
    int repeats = 0;
    for (int i = 1; i < hashes.length; i++) {
      repeats += hashes[i] == hashes[i - 1] ? 1 : 0;
    }
    return repeats;
  }

  Factor refine(Column column) {
    int[] refined = new int[ids.length];
    int[] first = new int[8];
    int[] slots = new int[16];
    int size = 0;
    for (int row = 0; row < ids.length; row++) {
      int slot = slotOf(row, column, slots, first);
      if (slots[slot] > 0) {
        refined[row] = slots[slot] - 1;
        continue;
      }
      refined[row] = size;
      first[size++] = row;
      slots[slot] = size;
      if (size == first.length) {
        first = Arrays.copyOf(first, 2 * size);
        slots = new int[4 * size];
        for (int id = 0; id < size; id++) {
          slots[slotOf(first[id], column, slots, first)] = id + 1;
        }
      }
    }
    return new Factor(refined, Arrays.copyOf(first, size));
  }

  private int slotOf(int row, Column column, int[] slots, int[] first) {
    int code = column.code(row);
    int slot = (int) (((ids[row] * GOLDEN + code) * GOLDEN) >>> 33) & (slots.length - 1);
    while (slots[slot] > 0) {
      int other = first[slots[slot] - 1];
      if (ids[other] == ids[row] && column.code(other) == code) {
        break;
      }
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}
