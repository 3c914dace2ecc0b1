package org.rtstream.feed.table;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.rtstream.settings.InputException;

/** A whole input, in pieces so that it is never copied. */
final class Bytes {
  private static final int PIECE = 1 << 18;

  private final List<byte[]> pieces = new ArrayList<>();
  private long size;

  static Bytes read(InputStream in, long maxBytes, Budget budget) throws IOException {
    Bytes bytes = new Bytes();
    for (byte[] piece = in.readNBytes(PIECE); piece.length > 0; piece = in.readNBytes(PIECE)) {
      bytes.size += piece.length;
      if (bytes.size > maxBytes) {
        throw tooLarge(maxBytes);
      }
      budget.spend(piece.length);
      bytes.pieces.add(piece);
    }
    return bytes;
  }

  static InputException tooLarge(long maxBytes) {
    return new InputException("it is larger than " + maxBytes + " bytes once unpacked; split it");
  }

  long size() {
    return size;
  }

  List<byte[]> pieces() {
    return pieces;
  }

  boolean startsWith(int... mark) {
    for (int i = 0; i < mark.length; i++) {
      if (i >= size || (pieces.get(0)[i] & 0xFF) != mark[i]) {
        return false;
      }
    }
    return true;
  }

  InputStream open() {
    List<InputStream> streams = new ArrayList<>();
    for (byte[] piece : pieces) {
      streams.add(new ByteArrayInputStream(piece));
    }
    return new SequenceInputStream(Collections.enumeration(streams));
  }
}
