package org.rtstream.feed.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.rtstream.feed.FeedOptions;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Spelling;

/** Reads the files of a zip archive, which together keep to the limit on one feed's size. */
final class ZipMembers {
  private static final int MOST_MEMBERS = 10_000;

  /** What people and systems put beside the data. */
  private static final Pattern NO_DATA =
      Pattern.compile(
          "(?i)(.*/)?(__MACOSX/.*|\\.[^/]*|(read_?me|licen[cs]e)[^/]*|[^/]*\\.(md|pdf|docx?|html?|png|jpe?g))");

  private ZipMembers() {}

  /** The tables of all members, or the sheets if the archive is a workbook. */
  static List<Table> read(Bytes bytes, FeedOptions options, Budget budget) {
    budget.spend(bytes.size());
    try (ZipFile zip = ZipFile.builder().setByteArray(bytes.open().readAllBytes()).get()) {
      if (zip.getEntry("[Content_Types].xml") == null) {
        return members(zip, options, budget);
      }
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(
          "it is a zip archive or an xlsx workbook, but cut short, damaged or encrypted", e);
    }
    budget.refund(bytes.size());
    return Workbooks.read(bytes, options, budget);
  }

  private static List<Table> members(ZipFile zip, FeedOptions options, Budget budget)
      throws IOException {
    if (zip.getEntry("content.xml") != null && zip.getEntry("mimetype") != null) {
      throw new InputException("it is an OpenDocument file; save it as xlsx or CSV");
    }
    List<ZipArchiveEntry> entries = Collections.list(zip.getEntries());
    entries.removeIf(entry -> entry.isDirectory() || NO_DATA.matcher(entry.getName()).matches());
    if (entries.isEmpty() || entries.size() > MOST_MEMBERS) {
      throw new InputException(
          "it is a zip archive with "
              + (entries.isEmpty() ? "no table in it" : "more than " + MOST_MEMBERS + " files"));
    }
    String wanted = options.text("sheet");
    List<ZipArchiveEntry> chosen =
        entries.stream().filter(entry -> ("/" + entry.getName()).endsWith("/" + wanted)).toList();
    List<Table> tables = new ArrayList<>();
    for (ZipArchiveEntry entry : chosen.isEmpty() ? entries : chosen) {
      Bytes member;
      try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
        member = Bytes.read(in, options.maxBytes(), budget);
        if (in.getChecksum().getValue() != entry.getCrc()) {
          throw new IOException("a checksum differs");
        }
      }
      budget.unpack(member.size());
      for (Table table :
          tables(member, chosen.isEmpty() ? options : options.with("sheet", ""), budget)) {
        table.setMember(entry.getName());
        tables.add(table);
      }
    }
    if (!wanted.isEmpty()
        && chosen.isEmpty()
        && tables.stream().allMatch(table -> table.sheet().isEmpty())) {
      throw new InputException(
          "it has no file \""
              + wanted
              + "\"; "
              + Spelling.hint(wanted, entries.stream().map(ZipArchiveEntry::getName).toList()));
    }
    return tables;
  }

  /** A member that is no table spoils no other, unless it breaks a limit. */
  private static List<Table> tables(Bytes member, FeedOptions options, Budget budget)
      throws IOException {
    try {
      return Tables.read(member, options, budget, true);
    } catch (InputException e) {
      budget.spend(0);
      budget.unpack(0);
      return List.of(Table.unreadable(String.valueOf(e.getMessage()), budget));
    }
  }
}
