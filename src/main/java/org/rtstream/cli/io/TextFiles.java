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
import java.util.regex.Pattern;
import org.rtstream.settings.InputException;

/** The small files that flags and settings name, with failures put in the user's words. */
public final class TextFiles {
  /** Opens a further line of heading. One word alone, such as NA, may stand for a value. */
  private static final Pattern TWO_WORDS = Pattern.compile("[\\p{L}(][^,;\\s]*[,;\\s]+[\\p{L}(]");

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

  /** The rows of a table of numbers, without its title and header. */
  public static List<List<Double>> numbers(Path file) {
    List<List<Double>> rows = new ArrayList<>();
    List<String> lines = read(file).lines().map(line -> line.replace("\"", "").strip()).toList();
    List<String> filled = lines.stream().filter(TextFiles::isFilled).toList();
    // Where semicolons or tabs part the cells, a comma is a decimal mark.
    boolean decimalComma =
        filled.stream().anyMatch(line -> line.contains(";") || line.contains("\t"));
    // If only some rows end in a separator, they lack a value.
    boolean padded = filled.stream().allMatch(line -> line.matches(".*[,;]"));
    boolean first = true;
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (!isFilled(line)) {
        continue;
      }
      String plain = padded ? line.replaceFirst("\\s*[,;]$", "") : line;
      plain = decimalComma ? plain.replace(',', '.') : plain;
      try {
        rows.add(
            List.of(plain.split("\\s*[,;\\s]\\s*", -1)).stream().map(Double::valueOf).toList());
      } catch (NumberFormatException e) {
        boolean heading = first || (rows.isEmpty() && TWO_WORDS.matcher(line).lookingAt());
        if (!heading) {
          throw new InputException(
              file + ", line " + (i + 1) + ": \"" + line + "\" is not a row of numbers", e);
        }
      }
      first = false;
    }
    if (rows.isEmpty()) {
      throw new InputException(file + " holds no numbers");
    }
    return rows;
  }

  private static boolean isFilled(String line) {
    return !line.replaceAll("[,;]", "").isBlank() && !line.startsWith("#");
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
