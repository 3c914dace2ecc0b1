package org.rtstream.feed.table;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.rtstream.settings.InputException;

/** Tells a text's encoding from its bytes, or refuses to guess. */
final class Encodings {
  private static final char UNDECODED = 0xFFFD;

  private Encodings() {}

  static Charset detect(Bytes bytes, String stated) throws IOException {
    if (bytes.startsWith(0xFF, 0xFE, 0, 0) || bytes.startsWith(0, 0, 0xFE, 0xFF)) {
      return Charset.forName("UTF-32");
    }
    if (bytes.startsWith(0xFF, 0xFE) || bytes.startsWith(0xFE, 0xFF)) {
      return StandardCharsets.UTF_16;
    }
    if (!stated.isEmpty()) {
      return bytes.startsWith(0xEF, 0xBB, 0xBF) ? StandardCharsets.UTF_8 : Charset.forName(stated);
    }
    byte[] head = bytes.pieces().get(0);
    int[] zeros = new int[2];
    int sampled = Math.min(head.length, 2000);
    for (int i = 0; i < sampled; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;
    }
    if (Math.max(zeros[0], zeros[1]) > sampled / 4 + 4 * Math.min(zeros[0], zeros[1])) {
      return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    return isAscii(bytes) ? StandardCharsets.UTF_8 : eightBit(bytes);
  }

  private static boolean isAscii(Bytes bytes) {
    int bits = 0;
    for (byte[] piece : bytes.pieces()) {
      for (byte b : piece) {
        bits |= b;
      }
    }
    return bits >= 0;
  }

  private static Charset eightBit(Bytes bytes) throws IOException {
    Census utf8 = new Census(bytes, StandardCharsets.UTF_8);
    if (utf8.undecoded == 0 || utf8.undecoded == replacementMarks(bytes)) {
      return StandardCharsets.UTF_8;
    }
    Charset japanese = Charset.forName("windows-31j");
    Census shiftJis = new Census(bytes, japanese);
    if (shiftJis.undecoded == 0
        && 10 * shiftJis.halfWidth <= shiftJis.foreign
        && 4 * shiftJis.afterForeign >= shiftJis.foreign
        && commonLeadBytes(bytes)) {
      return japanese;
    }
    // Western words have an accent here and there; other scripts come in long runs.
    Charset western = Charset.forName("windows-1252");
    Census latin = new Census(bytes, western);
    if (utf8.foreign == utf8.undecoded && 10 * latin.thirdInRun <= latin.foreign) {
      return western;
    }
    throw new InputException(
        "line "
            + utf8.firstUndecodedLine
            + " is not UTF-8, and the encoding cannot be told; save the file as UTF-8, or name its"
            + " encoding, as with --encoding windows-1251");
  }

  /** How often the text itself holds U+FFFD, which an earlier conversion left in it. */
  private static long replacementMarks(Bytes bytes) {
    long marks = 0;
    int window = 0;
    for (byte[] piece : bytes.pieces()) {
      for (byte b : piece) {
        window = (window << 8 | (b & 0xFF)) & 0xFFFFFF;
        marks += window == 0xEFBFBD ? 1 : 0;
      }
    }
    return marks;
  }

  /** Kana and everyday kanji begin with a byte below 0xA0, which Cyrillic and Greek hardly use. */
  private static boolean commonLeadBytes(Bytes bytes) {
    long low = 0;
    long high = 0;
    for (byte[] piece : bytes.pieces()) {
      for (byte b : piece) {
        high += b < 0 ? 1 : 0;
        low += b < (byte) 0xA0 ? 1 : 0;
      }
    }
    return 3 * low >= high;
  }

  /** Counts the characters beyond ASCII under one encoding. */
  private static final class Census {
    long foreign;
    long afterForeign;
    long thirdInRun;
    long halfWidth;
    long undecoded;
    long firstUndecodedLine;

    Census(Bytes bytes, Charset charset) throws IOException {
      char[] buffer = new char[1 << 14];
      long line = 1;
      int run = 0;
      try (Reader reader = new InputStreamReader(bytes.open(), charset)) {
        for (int n = reader.read(buffer); n > 0; n = reader.read(buffer)) {
          for (int i = 0; i < n; i++) {
            char c = buffer[i];
            line += c == '\n' ? 1 : 0;
            run = c < 0x80 ? 0 : run + 1;
            if (run > 0) {
              count(c, run, line);
            }
          }
        }
      }
    }

    private void count(char c, int run, long line) {
      foreign++;
      afterForeign += run >= 2 ? 1 : 0;
      thirdInRun += run >= 3 ? 1 : 0;
      halfWidth += c >= 0xFF61 && c <= 0xFF9F ? 1 : 0;
      if (c == UNDECODED && undecoded++ == 0) {
        firstUndecodedLine = line;
      }
    }
  }
}
