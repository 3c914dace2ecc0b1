package org.rtstream.web.upload;

import static java.util.Objects.requireNonNullElse;

import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;
import org.rtstream.settings.InputException;

/**
 * A request's body, received whole. A large one waits in a temporary file, so that neither a slow
 * sender nor a queue of them takes memory.
 */
public final class Body implements AutoCloseable {
  static final int SMALL_BYTES = 1 << 20;

  /** A zip file, a workbook or a Parquet file is packed about this tightly. */
  private static final int PACKED_GROWTH = 10;

  private final byte[] head;
  private final long maxBytes;
  private @Nullable Path file;
  private long size;

  /** Refuses with 413 what is too large, packed or unpacked. */
  public Body(Context request, long maxBytes) throws IOException {
    this.maxBytes = maxBytes;
    check(request.req().getContentLengthLong(), "");
    String type = requireNonNullElse(request.header("Content-Type"), "").toLowerCase(Locale.ROOT);
    try (InputStream in =
        type.startsWith("multipart/form-data")
            ? onlyFile(request)
            : request.req().getInputStream()) {
      head = in.readNBytes(SMALL_BYTES);
      size = head.length;
      if (size == SMALL_BYTES) {
        spool(in);
      }
      if (gzipped()) {
        measureUnpacked();
      }
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  /** As it was sent. */
  InputStream open() throws IOException {
    return file == null ? new ByteArrayInputStream(head) : Files.newInputStream(file);
  }

  /** Without the gzip around it, if there is one. */
  public InputStream unpacked() throws IOException {
    return gzipped() ? new GZIPInputStream(open(), 1 << 16) : open();
  }

  /** About the size of its text. */
  long unpackedBytes() {
    return startsWith('P', 'K') || startsWith('P', 'A')
        ? Math.min(maxBytes, PACKED_GROWTH * size)
        : size;
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      Files.deleteIfExists(file);
    }
  }

  private void spool(InputStream in) throws IOException {
    for (byte[] piece = head; piece.length > 0; piece = in.readNBytes(SMALL_BYTES)) {
      size += file == null ? 0 : piece.length;
      check(size, "");
      try {
        file = file == null ? Files.createTempFile("rtstream-upload", "") : file;
        Files.write(file, piece, StandardOpenOption.APPEND);
      } catch (IOException e) {
        throw new HttpResponseException(
            503, "the body cannot be put in the temporary directory: " + e.getMessage());
      }
    }
  }

  private void measureUnpacked() {
    size = 0;
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = unpacked()) {
      for (int read = 0; read >= 0; read = in.read(buffer)) {
        size += read;
        check(size, " once unpacked");
      }
    } catch (IOException e) {
      throw new InputException("the body's gzip data are cut short or damaged", e);
    }
  }

  private boolean gzipped() {
    return startsWith(0x1F, 0x8B);
  }

  private boolean startsWith(int first, int second) {
    return head.length > 1 && head[0] == (byte) first && head[1] == (byte) second;
  }

  private void check(long bytes, String when) {
    if (bytes > maxBytes) {
      throw new HttpResponseException(
          413,
          "the body is larger than "
              + (maxBytes >> 20)
              + " MB"
              + when
              + " (service.max-body-mb); 'rtstream push' sends a file of any size in parts");
    }
  }

  private static InputStream onlyFile(Context request) {
    try {
      if (request.uploadedFiles().size() == 1) {
        return request.uploadedFiles().get(0).content();
      }
    } catch (Exception e) {
      throw new InputException("the form is malformed, or larger than service.max-body-mb", e);
    }
    throw new InputException("a form must hold exactly one file");
  }
}
