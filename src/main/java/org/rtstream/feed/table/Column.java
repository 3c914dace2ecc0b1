package org.rtstream.feed.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/**
 * One column's cells, as an int each: a plain whole number stands for itself, and any other text is
 * kept once. So millions of rows fit a small heap, and each spelling is parsed only once.
 */
public final class Column {
  public static final int EMPTY = 0;

  /** JSON's null. */
  public static final int NULL = 1;

  // Random, so that no feed can be made to collide. It decides nothing but the slots.
  private static final int MULTIPLIER = ThreadLocalRandom.current().nextInt() | 1;
  private static final int BYTES_PER_TEXT = 64;

  private final Budget budget;
  private final List<String> texts = new ArrayList<>(List.of("", ""));
  private int[] codes = new int[0];
  private int[] slots = new int[8];

  Column(Budget budget) {
    this.budget = budget;
  }

  /** The complement of a plain whole number, or else an index into {@link #texts}. */
  public int code(int row) {
    return row < codes.length ? codes[row] : EMPTY;
  }

  public String text(int row) {
    int code = code(row);
    return code < 0 ? Integer.toString(~code) : texts.get(code);
  }

  /** Every text that the column has held, in rows since dropped too. Do not change it. */
  public List<String> texts() {
    return texts;
  }

  /** Stores a cell without the blanks around it, and returns whether anything was left. */
  boolean set(int row, char[] chars, int from, int to) {
    while (from < to && isBlank(chars[from])) {
      from++;
    }
    while (to > from && isBlank(chars[to - 1])) {
      to--;
    }
    if (from == to) {
      return false;
    }
    int number = wholeNumber(chars, from, to);
    setCode(row, number >= 0 ? ~number : intern(chars, from, to));
    return true;
  }

  void setCode(int row, int code) {
    if (row >= codes.length) {
      int length = row + row / 2 + 8;
      budget.spend(4L * (length - codes.length));
      codes = Arrays.copyOf(codes, length);
    }
    codes[row] = code;
  }

  void keep(boolean[] kept) {
    int size = 0;
    for (int row = 0; row < Math.min(kept.length, codes.length); row++) {
      if (kept[row]) {
        codes[size++] = codes[row];
      }
    }
    Arrays.fill(codes, size, codes.length, EMPTY);
  }

  private static boolean isBlank(char c) {
    return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == 0xFEFF || c == 0x200B));
  }

  private static int wholeNumber(char[] chars, int from, int to) {
    if (to - from > 9 || (chars[from] == '0' && to - from > 1)) {
      return -1;
    }
    int number = 0;
    for (int i = from; i < to; i++) {
      int digit = chars[i] - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      number = 10 * number + digit;
    }
    return number;
  }

  private int intern(char[] chars, int from, int to) {
    int slot = slotOf(chars, from, to);
    if (slots[slot] != 0) {
      return slots[slot];
    }
    budget.spend(BYTES_PER_TEXT + to - from);
    slots[slot] = texts.size();
    texts.add(new String(chars, from, to - from));
    if (2 * texts.size() > slots.length) {
      slots = new int[2 * slots.length];
      for (int code = NULL + 1; code < texts.size(); code++) {
        char[] text = texts.get(code).toCharArray();
        slots[slotOf(text, 0, text.length)] = code;
      }
    }
    return texts.size() - 1;
  }

  private int slotOf(char[] chars, int from, int to) {
    int hash = 0;
    for (int i = from; i < to; i++) {
      hash = Integer.rotateLeft((hash + chars[i]) * MULTIPLIER, 15);
    }
    int slot = (hash * 0x9E3779B9) >>> (Integer.numberOfLeadingZeros(slots.length) + 1);
    while (slots[slot] != 0 && !same(texts.get(slots[slot]), chars, from, to)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private static boolean same(String text, char[] chars, int from, int to) {
    if (text.length() != to - from) {
      return false;
    }
    for (int i = from; i < to; i++) {
      if (text.charAt(i - from) != chars[i]) {
        return false;
      }
    }
    return true;
  }
}
