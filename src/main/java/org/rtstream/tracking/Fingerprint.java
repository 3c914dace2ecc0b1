package org.rtstream.tracking;

import java.util.HexFormat;
import org.rtstream.assimilation.RandomStream;

/** Stable hashes of text, for identity and not for secrecy. */
final class Fingerprint {
  private Fingerprint() {}

  static long of(String text) {
    long hash = text.length();
    for (int i = 0; i < text.length(); i++) {
      hash = RandomStream.mix(hash, text.charAt(i));
    }
    return hash;
  }

  static String hex(String text, int digits) {
    return HexFormat.of().toHexDigits(of(text), digits);
  }
}
