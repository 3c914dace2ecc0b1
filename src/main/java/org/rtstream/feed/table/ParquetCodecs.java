package org.rtstream.feed.table;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.rtstream.settings.InputException;

/** Unpacks Parquet's pages without Hadoop's codecs, and holds them to the limit on size. */
final class ParquetCodecs implements CompressionCodecFactory {
  private final long maxBytes;
  private final Budget budget;
  private long unpacked;

  ParquetCodecs(long maxBytes, Budget budget) {
    this.maxBytes = maxBytes;
    this.budget = budget;
  }

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    return new BytesInputDecompressor() {
      @Override
      public BytesInput decompress(BytesInput page, int size) throws IOException {
        return BytesInput.from(unpack(codec, page.toInputStream(), size));
      }

      @Override
      public void decompress(ByteBuffer page, int packedSize, ByteBuffer out, int size)
          throws IOException {
        out.put(
            unpack(codec, BytesInput.from(page.slice().limit(packedSize)).toInputStream(), size));
      }

      @Override
      public void release() {}
    };
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    throw new UnsupportedOperationException("feeds are only read");
  }

  @Override
  public void release() {}

  private byte[] unpack(CompressionCodecName codec, InputStream page, int size) throws IOException {
    unpacked += Integer.toUnsignedLong(size);
    if (unpacked > maxBytes) {
      throw Bytes.tooLarge(maxBytes);
    }
    budget.spend(size);
    budget.refund(size);
    return switch (codec) {
      case UNCOMPRESSED -> page.readAllBytes();
      case GZIP -> {
        try (InputStream in = new GZIPInputStream(page)) {
          yield in.readNBytes(size);
        }
      }
      case SNAPPY -> unpack(new SnappyDecompressor(), page.readAllBytes(), size);
      case ZSTD -> unpack(new ZstdDecompressor(), page.readAllBytes(), size);
      case LZ4_RAW -> unpack(new Lz4Decompressor(), page.readAllBytes(), size);
      default ->
          throw new InputException(
              "it is Parquet compressed with "
                  + codec
                  + "; save it with snappy, zstd, gzip or lz4");
    };
  }

  private static byte[] unpack(Decompressor codec, byte[] packed, int size) throws IOException {
    byte[] page = new byte[size];
    if (codec.decompress(packed, 0, packed.length, page, 0, size) != size) {
      throw new IOException("a page is cut short");
    }
    return page;
  }
}
