package org.rtstream.stream.archive;

import com.github.luben.zstd.Zstd;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.rtstream.stream.wire.StoredFormat;

/** A value of the archive or the write log: a byte with its format's version, and a zstd frame. */
final class Compression {
  /** The fastest, since a backfill passes through here whole. */
  private static final int LEVEL = 1;

  private Compression() {}

  static byte[] pack(StoredFormat format, byte[] content) {
    byte[] frame = Zstd.compress(content, LEVEL);
    return ByteBuffer.allocate(1 + frame.length).put((byte) format.version()).put(frame).array();
  }

  static byte[] unpack(StoredFormat format, byte[] value) {
    format.check(value[0]);
    byte[] frame = Arrays.copyOfRange(value, 1, value.length);
    return Zstd.decompress(frame, Math.toIntExact(Zstd.getFrameContentSize(frame)));
  }
}
