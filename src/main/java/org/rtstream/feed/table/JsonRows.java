package org.rtstream.feed.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.rtstream.feed.cells.DateText;
import org.rtstream.feed.cells.NumberText;

/**
 * Finds the rows in JSON: records, records in an envelope or under each region's name, columns as
 * arrays or keyed by date, and arrays of cells.
 */
final class JsonRows {
  static final Object NULL = new Object();

  /** Numbers rows by their position, where lines mean nothing. */
  static final long NEXT = -1;

  private final Table table;
  private final Map<String, Integer> indexes = new HashMap<>();
  private long position;

  JsonRows(Table table) {
    this.table = table;
  }

  void add(Object node, long line) {
    if (node instanceof Map<?, ?> object) {
      add(object, Map.of(), line);
    } else if (node instanceof List<?> list && !list.isEmpty() && list.get(0) instanceof Map) {
      list.forEach(item -> add(item, line));
    } else if (node instanceof List<?> cells && indexes.isEmpty()) {
      for (int i = 0; i < cells.size(); i++) {
        set(i, cells.get(i));
      }
      table.endRow(number(line));
    } else {
      table.reject(number(line), "it is not a JSON object");
    }
  }

  private void add(Map<?, ?> object, Map<String, Object> outer, long line) {
    if (outer.isEmpty() && areCells(object.values())) {
      addRow(object, line);
      return;
    }
    Map<String, Object> cells = new LinkedHashMap<>();
    Map<String, List<?>> lists = new LinkedHashMap<>();
    if (addByKey(object, outer, line)) {
      return;
    }
    flatten(object, "", cells, lists);
    String longest = "";
    List<?> records = List.of();
    for (Map.Entry<String, List<?>> entry : lists.entrySet()) {
      if (entry.getValue().size() > records.size() && !isCell(entry.getValue().get(0))) {
        longest = entry.getKey();
        records = entry.getValue();
      }
    }
    boolean dated = !lists.isEmpty() && hasDate(cells.values()) && hasNumber(cells.values());
    if (!records.isEmpty()
        && (!dated || (records.get(0) instanceof Map<?, ?> first && hasDate(first.values())))) {
      addRecords(longest, records, lists, inherited(cells, outer), line);
    } else if (lists.values().stream().anyMatch(list -> hasDate(list.subList(0, 1)))) {
      addColumns(lists, inherited(cells, outer), line);
    } else {
      // A list in place of a value stays in sight, so that the row is refused if that is a count.
      lists.keySet().forEach(key -> cells.put(key, "[...]"));
      outer.forEach(cells::putIfAbsent);
      addRow(cells, line);
    }
  }

  /** Reads an object whose keys are data: dates, row numbers or the names of regions. */
  private boolean addByKey(Map<?, ?> object, Map<String, Object> outer, long line) {
    if (object.isEmpty() || !(object.values().iterator().next() instanceof Map<?, ?> first)) {
      return false;
    }
    if (first.isEmpty() || !object.values().stream().allMatch(value -> value instanceof Map)) {
      return false;
    }
    String firstKey = String.valueOf(first.keySet().iterator().next());
    if (DateText.isDate(firstKey) || NumberText.isNumber(firstKey)) {
      Map<Object, Map<String, Object>> rows = new LinkedHashMap<>();
      object.forEach(
          (name, column) ->
              ((Map<?, ?>) column)
                  .forEach(
                      (key, cell) ->
                          rows.computeIfAbsent(key, k -> new LinkedHashMap<>(outer))
                              .put(String.valueOf(name), cell)));
      rows.forEach(
          (key, cells) -> {
            if (!NumberText.isNumber(firstKey) || firstKey.length() >= 8) {
              cells.putIfAbsent("date", key);
            }
            addRow(cells, line);
          });
      return true;
    }
    boolean byDate = hasDate(List.of(object.keySet().iterator().next()));
    if (!byDate
        && (object.size() < 2
            || !object.values().stream().allMatch(other -> isLike(first, other)))) {
      return false;
    }
    object.forEach(
        (key, value) -> add((Map<?, ?>) value, with(outer, byDate ? "date" : "name", key), line));
    return true;
  }

  private void addRecords(
      String name,
      List<?> records,
      Map<String, List<?>> lists,
      Map<String, Object> outer,
      long line) {
    if (records.get(0) instanceof List) {
      add(lists.getOrDefault("columns", List.of()), line);
    }
    List<String> alike = new ArrayList<>();
    lists.forEach(
        (key, list) -> {
          if (key.equals(name) || isLike(records.get(0), list.get(0))) {
            alike.add(key);
          } else if (list.get(0) instanceof Map && table.warnings().isEmpty()) {
            table.warnings().add("the list \"" + name + "\" was read, and \"" + key + "\" was not");
          }
        });
    for (String key : alike) {
      Map<String, Object> inner = alike.size() > 1 ? with(outer, "name", key) : outer;
      for (Object record : lists.getOrDefault(key, List.of())) {
        if (record instanceof Map<?, ?> object) {
          add(object, inner, line);
        } else {
          add(record, line);
        }
      }
    }
  }

  private void addColumns(Map<String, List<?>> lists, Map<String, Object> outer, long line) {
    int size = lists.values().stream().mapToInt(List::size).max().orElse(0);
    if (lists.values().stream().anyMatch(list -> list.size() != size)) {
      table.reject(number(line), "the lists " + lists.keySet() + " differ in length");
      return;
    }
    for (int row = 0; row < size; row++) {
      Map<String, Object> cells = new LinkedHashMap<>(outer);
      for (Map.Entry<String, List<?>> column : lists.entrySet()) {
        cells.put(column.getKey(), column.getValue().get(row));
      }
      addRow(cells, line);
    }
  }

  private void addRow(Map<?, ?> cells, long line) {
    if (cells.isEmpty() || (indexes.isEmpty() && table.rows() > 0)) {
      table.reject(number(line), cells.isEmpty() ? "it is empty" : "it is unlike the rows before");
      return;
    }
    for (Map.Entry<?, ?> cell : cells.entrySet()) {
      String key = cell.getKey().toString();
      Integer index = indexes.get(key);
      if (index == null) {
        index = indexes.size();
        indexes.put(key, index);
        table.keys().add(key);
      }
      set(index, cell.getValue());
    }
    table.endRow(number(line));
  }

  private void set(int index, Object cell) {
    if (cell == NULL) {
      table.setNull(index);
    } else {
      table.set(index, cell instanceof String text ? text : "[...]");
    }
  }

  private long number(long line) {
    position++;
    return line == NEXT ? position : line;
  }

  /** Gathers an object's values and lists, with those of inner objects as {@code outer.inner}. */
  private static void flatten(
      Map<?, ?> object, String prefix, Map<String, Object> cells, Map<String, List<?>> lists) {
    for (Map.Entry<?, ?> entry : object.entrySet()) {
      String key = prefix.isEmpty() ? entry.getKey().toString() : prefix + entry.getKey();
      if (entry.getValue() instanceof Map<?, ?> inner && !inner.isEmpty()) {
        flatten(inner, key + ".", cells, lists);
      } else if (entry.getValue() instanceof List<?> list && !list.isEmpty()) {
        lists.put(key, list);
      } else {
        cells.put(key, entry.getValue());
      }
    }
  }

  /** An envelope's names go to its rows; its numbers and dates describe the file, and do not. */
  private static Map<String, Object> inherited(
      Map<String, Object> cells, Map<String, Object> outer) {
    Map<String, Object> names = new LinkedHashMap<>();
    cells.forEach(
        (key, cell) -> {
          if (cell instanceof String text
              && (List.of("region", "age", "days", "reported_on").contains(key)
                  || !(NumberText.isNumber(text) || DateText.isDate(text)))) {
            names.put(key, text);
          }
        });
    outer.forEach(names::putIfAbsent);
    return names;
  }

  private static Map<String, Object> with(Map<String, Object> outer, String key, Object value) {
    Map<String, Object> cells = new LinkedHashMap<>(outer);
    cells.put(cells.containsKey(key) ? key + " " + cells.size() : key, value);
    return cells;
  }

  private static boolean isLike(Object one, Object other) {
    return one instanceof Map<?, ?> a
        && other instanceof Map<?, ?> b
        && 2 * a.keySet().stream().filter(b::containsKey).count() > Math.min(a.size(), b.size());
  }

  private static boolean isCell(Object node) {
    return node == NULL || node instanceof String;
  }

  private static boolean areCells(Iterable<?> nodes) {
    for (Object node : nodes) {
      if (!isCell(node)) {
        return false;
      }
    }
    return true;
  }

  private static boolean hasDate(Iterable<?> cells) {
    for (Object cell : cells) {
      if (cell instanceof String text && DateText.isDate(text)) {
        return true;
      }
    }
    return false;
  }

  private static boolean hasNumber(Iterable<?> cells) {
    for (Object cell : cells) {
      if (cell instanceof String text && NumberText.isNumber(text)) {
        return true;
      }
    }
    return false;
  }
}
