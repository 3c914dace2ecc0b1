package org.rtstream.web.backup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.rtstream.settings.InputException;
import org.rtstream.stream.wire.Json;

/**
 * A backup: JSON Lines between a header with the format's version and a trailer with the SHA-256 of
 * all before it. A line that begins with a region is a message of stored counts. Each other line is
 * an object with one key, which says what it holds.
 */
public final class BackupFile {
  public static final String MEDIA_TYPE = "application/vnd.rtstream.backup+jsonl";
  private static final String FORMAT = "rtstream backup";
  private static final int VERSION = 1;
  private static final String TRAILER = "{\"end\":";

  private final OutputStream out;
  private final MessageDigest digest = sha256();

  /** Begins one. */
  BackupFile(OutputStream out) {
    this.out = out;
    line(
        Json.MAPPER
            .createObjectNode()
            .put("format", FORMAT)
            .put("version", VERSION)
            .put("created_at", Instant.now().toString())
            .toString());
  }

  void line(String json) {
    byte[] bytes = (json + "\n").getBytes(UTF_8);
    digest.update(bytes);
    try {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void line(String kind, Object content) {
    line(new String(Json.write(Map.of(kind, content)), UTF_8));
  }

  /** Ends it, with a summary for people. */
  void end(Map<String, Object> summary) throws IOException {
    Map<String, Object> trailer = new LinkedHashMap<>(summary);
    trailer.put("sha256", HexFormat.of().formatHex(digest.digest()));
    line("end", trailer);
    out.flush();
  }

  /**
   * Reads one to its end, and returns its summary.
   *
   * @throws InputException unless it is whole and unchanged
   */
  public static JsonNode verify(BufferedReader in) throws IOException {
    MessageDigest digest = sha256();
    String line = in.readLine();
    checkHeader(line);
    for (; line != null && !isTrailer(line); line = in.readLine()) {
      digest.update((line + "\n").getBytes(UTF_8));
    }
    JsonNode summary = parse(line).path("end");
    if (summary.isMissingNode()) {
      throw new InputException("the backup is cut short");
    }
    if (!summary.path("sha256").asText().equals(HexFormat.of().formatHex(digest.digest()))
        || in.readLine() != null) {
      throw new InputException("the backup is damaged or was changed: its checksum does not match");
    }
    return summary;
  }

  public static boolean isCount(String line) {
    return line.startsWith("{\"region\"");
  }

  public static boolean isTrailer(String line) {
    return line.startsWith(TRAILER);
  }

  static void checkHeader(@Nullable String line) {
    JsonNode header = parse(line);
    if (!header.path("format").asText().equals(FORMAT)) {
      throw new InputException(
          "it is no backup of rtstream; 'rtstream push' takes feeds and exports");
    }
    if (header.path("version").asInt() > VERSION) {
      throw new InputException(
          "the backup has format " + header.path("version") + ", which needs a newer rtstream");
    }
  }

  /** A missing node for anything that is not JSON. */
  static JsonNode parse(@Nullable String line) {
    try {
      return Json.MAPPER.readTree(requireNonNullElse(line, ""));
    } catch (JsonProcessingException e) {
      return Json.MAPPER.missingNode();
    }
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
