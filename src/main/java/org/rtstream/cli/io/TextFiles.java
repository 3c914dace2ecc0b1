package org.rtstream.cli.io;

import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.rtstream.settings.InputException;

/** The small files that flags and settings name, with failures put in the user's words. */
public final class TextFiles {
  private TextFiles() {}

  /** UTF-8, or UTF-16 where a byte-order mark says so. */
  public static String read(Path file) {
    byte[] bytes = bytes(file);
    boolean wide =
        bytes.length > 1 && bytes[0] + bytes[1] == -3 && (bytes[0] == -1 || bytes[0] == -2);
    String text = new String(bytes, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  public static byte[] bytes(Path file) {
    try {
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw failure(file, "read", e);
    }
  }

  /** The rows of a table of numbers, without a first line that is a header. */
  public static List<List<Double>> numbers(Path file) {
    List<List<Double>> rows = new ArrayList<>();
    List<String> lines = read(file).lines().toList();
    // Where semicolons or tabs part the cells, a comma is a decimal mark.
    boolean decimalComma =
        lines.stream().anyMatch(line -> line.contains(";") || line.contains("\t"));
    boolean headerAllowed = true;
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i).replace("\"", "").strip();
      if (line.replaceAll("[,;]", "").isBlank() || line.startsWith("#")) {
        continue;
      }
      try {
        String plain = decimalComma ? line.replace(',', '.') : line;
        rows.add(
            List.of(plain.split("\\s*[,;\\s]\\s*", -1)).stream().map(Double::valueOf).toList());
      } catch (NumberFormatException e) {
        if (!headerAllowed) {
          throw new InputException(
              file + ", line " + (i + 1) + ": \"" + line + "\" is not a row of numbers", e);
        }
      }
      headerAllowed = false;
    }
    if (rows.isEmpty()) {
      throw new InputException(file + " holds no numbers");
    }
    return rows;
  }

  /** Creates the file, and its folder if need be. */
  public static Writer create(Path file) {
    try {
      Path folder = file.toAbsolutePath().getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      return Files.newBufferedWriter(file);
    } catch (IOException e) {
      throw failure(file, "write", e);
    }
  }

  private static InputException failure(Path file, String verb, IOException e) {
    String cause = e.getMessage();
    if (e instanceof NoSuchFileException) {
      cause = "there is no such file";
    } else if (e instanceof AccessDeniedException) {
      cause = "permission is denied";
    } else if (e instanceof FileAlreadyExistsException) {
      cause = e.getMessage() + " is a file, not a folder";
    }
    return new InputException("cannot " + verb + " " + file + ": " + cause, e);
  }
}
