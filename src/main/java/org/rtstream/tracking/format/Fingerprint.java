package org.rtstream.tracking.format;

import java.util.HexFormat;
import org.rtstream.assimilation.RandomStream;

/** Stable hashes of text, for identity and not for secrecy. */
public final class Fingerprint {
  private Fingerprint() {}

  public static long of(String text) {
    long hash = text.length();
    for (int i = 0; i < text.length(); i++) {
      hash = RandomStream.mix(hash, text.charAt(i));
    }
    return hash;
  }

  public static String hex(String text, int digits) {
    return HexFormat.of().toHexDigits(of(text), digits);
  }
}
