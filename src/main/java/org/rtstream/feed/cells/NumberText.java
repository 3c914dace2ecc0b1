package org.rtstream.feed.cells;

import java.text.Normalizer;

/** Numbers as people write them: {@code 1,234.5}, {@code 1.234,5}, {@code 1 234}, {@code 1e3}. */
public final class NumberText {
  private static final int LONGEST = 40;

  private NumberText() {}

  /** Whether a text is a number under either decimal mark. */
  public static boolean isNumber(String text) {
    return !Double.isNaN(parse(text, '.')) || !Double.isNaN(parse(text, ','));
  }

  /** A text such as {@code 2.5 %} without its sign; any other as it is. */
  public static String withoutPercentSign(String text) {
    return text.endsWith("%") ? text.substring(0, text.length() - 1).strip() : text;
  }

  /** The bound of a small count that was withheld, 5 for {@code <5} or {@code 1-4}; else NaN. */
  public static double censoredBelow(String text) {
    String plain = text.replace(" ", "").replace("<=", "≤").replace('＜', '<');
    if (plain.startsWith("<") || plain.startsWith("≤")) {
      return parse(plain.substring(1), '.') + (plain.startsWith("≤") ? 1 : 0);
    }
    boolean range = plain.length() <= 4 && (plain.startsWith("1-") || plain.startsWith("0-"));
    return range ? parse(plain.substring(2), '.') + 1 : Double.NaN;
  }

  /** The value, or NaN if the text is no number or its digits are not grouped as thousands are. */
  public static double parse(String given, char decimalMark) {
    if (given.isEmpty() || given.length() > LONGEST) {
      return Double.NaN;
    }
    String text =
        Vocabulary.isAscii(given)
            ? given
            : Normalizer.normalize(given, Normalizer.Form.NFKC)
                .replace('−', '-')
                .replace('’', '\'');
    StringBuilder plain = new StringBuilder();
    int i = 0;
    if (text.charAt(0) == '-' || text.charAt(0) == '+') {
      plain.append(text.charAt(i++));
    }
    int digits = 0;
    int groups = 0;
    for (; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9') {
        plain.append(c);
        digits++;
      } else if (c != decimalMark && ".,' ".indexOf(c) >= 0) {
        // Inner groups of two are the Indian lakh and crore.
        boolean leadingZero = groups == 0 && digits > 0 && text.charAt(i - digits) == '0';
        if (digits > 3
            || digits < (groups == 0 || c != ',' ? (groups == 0 ? 1 : 3) : 2)
            || leadingZero) {
          return Double.NaN;
        }
        groups++;
        digits = 0;
      } else {
        break;
      }
    }
    if (groups > 0 && digits != 3) {
      return Double.NaN;
    }
    return withFraction(plain, text.substring(i), decimalMark, digits);
  }

  private static double withFraction(StringBuilder whole, String rest, char mark, int digits) {
    int i = 0;
    if (!rest.isEmpty() && rest.charAt(0) == mark) {
      i = endOfDigits(rest, 1);
      digits += i - 1;
    }
    if (i + 1 < rest.length() && (rest.charAt(i) == 'e' || rest.charAt(i) == 'E')) {
      int exponent = rest.charAt(i + 1) == '-' || rest.charAt(i + 1) == '+' ? i + 2 : i + 1;
      i = exponent < rest.length() ? endOfDigits(rest, exponent) : i;
    }
    return digits == 0 || i < rest.length()
        ? Double.NaN
        : Double.parseDouble(whole.append(rest.replace(mark, '.')).toString());
  }

  private static int endOfDigits(String text, int from) {
    int i = from;
    while (i < text.length() && text.charAt(i) >= '0' && text.charAt(i) <= '9') {
      i++;
    }
    return i;
  }
}
