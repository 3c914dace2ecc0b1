package org.rtstream.feed;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.rtstream.feed.cells.NumberText;
import org.rtstream.settings.InputException;
import org.rtstream.settings.Spelling;
import org.rtstream.signal.Companion;
import org.rtstream.signal.Pathogen;
import org.rtstream.signal.Signal;

/**
 * The wire form of observations: one flat JSON object with a region, a date and its counts. Unlike
 * a file, a message has no neighbours to explain it, so nothing is guessed.
 */
public final class Messages {
  /** The media type of a body that holds one message a line. */
  public static final String MEDIA_TYPE = "application/vnd.rtstream.messages+jsonl";

  public static final int MAX_BYTES = 64 * 1024;

  private static final List<String> FIELDS =
      List.of(
          "region",
          "disease",
          "date",
          "age",
          "days",
          "reported_on",
          "site",
          "lab",
          "target",
          "below_lod");
  private static final Comparator<Observation> BY_ROW =
      Comparator.comparing(Observation::series)
          .thenComparing(Observation::date)
          .thenComparing(Observation::reportedOn, Comparator.nullsLast(Comparator.naturalOrder()))
          .thenComparing(Observation::age);
  private static final int QUOTED_LENGTH = 40;
  private static final JsonFactory JSON = new JsonFactory();

  private final Set<String> signals = new HashSet<>(Signal.fieldNames());

  /** A parser that takes the standard signals and these. */
  public Messages(Set<String> extraSignals) {
    signals.addAll(extraSignals);
  }

  /**
   * The observations of one message: at least one, all of the same series and date.
   *
   * @throws InputException with the reason, if anything in it is wrong
   */
  public List<Observation> parse(byte[] message, LocalDate today) {
    if (message.length > MAX_BYTES) {
      throw new InputException("the record is larger than " + MAX_BYTES + " bytes");
    }
    try (JsonParser json = JSON.createParser(MessageFraming.unwrap(message))) {
      if (json.nextToken() != JsonToken.START_OBJECT) {
        throw new InputException("the record must be one JSON object");
      }
      Fields fields = new Fields(json, signals);
      if (json.nextToken() != null) {
        throw new InputException("the record must be one JSON object, but more follows it");
      }
      List<Observation> observations = fields.observations(today);
      for (Observation one : today.equals(LocalDate.MAX) ? List.<Observation>of() : observations) {
        String fault = Limits.publicationFault(one);
        if (fault != null) {
          throw new InputException(fault);
        }
      }
      return observations;
    } catch (IOException e) {
      String cause =
          e instanceof JsonProcessingException broken
              ? broken.getOriginalMessage()
              : e.getMessage();
      throw new InputException(
          "the record is not valid JSON: "
              + String.valueOf(cause)
                  .replaceFirst("(?s) \\((start marker|for \\w+ starting).*", ""),
          e);
    }
  }

  /** The same for a message that was stored once, whose dates are not judged again. */
  public List<Observation> parseRestored(byte[] message) {
    return parse(message, LocalDate.MAX);
  }

  /** Reads back what {@link #write} wrote, with any signal. The parser is at the opening brace. */
  public static List<Observation> readStored(JsonParser json) throws IOException {
    return new Fields(json, null).observations(LocalDate.MAX);
  }

  /** Passes on messages in order, each with its series. Neighbours share one where they can. */
  public static void write(List<Observation> observations, BiConsumer<SeriesKey, String> sink) {
    int next = 0;
    while (next < observations.size()) {
      int first = next;
      StringBuilder json = head(observations.get(first));
      do {
        Observation count = observations.get(next++);
        text(json.append(','), count.signal())
            .append(':')
            .append(count.withdrawn() ? "null" : number(count.value()));
      } while (next < observations.size()
          && joins(observations.get(next), observations.subList(first, next)));
      sink.accept(observations.get(first).series(), json.append('}').toString());
    }
  }

  /** Puts the counts of one series and date side by side. Those of one key keep their order. */
  public static List<Observation> inRows(List<Observation> observations) {
    List<Observation> sorted = new ArrayList<>(observations);
    sorted.sort(BY_ROW);
    return sorted;
  }

  /** A count as messages spell it: without a fraction where it has none. */
  public static String number(double value) {
    return value == (long) value ? Long.toString((long) value) : Double.toString(value);
  }

  private static boolean joins(Observation next, List<Observation> message) {
    Observation first = message.get(0);
    return next.date().equals(first.date())
        && next.series().equals(first.series())
        && next.age().equals(first.age())
        && (first.age().equals(Observation.ALL_AGES)
            || Objects.equals(Sample.of(next), Sample.of(first)))
        && next.days() == first.days()
        && Objects.equals(next.reportedOn(), first.reportedOn())
        && message.stream().noneMatch(earlier -> earlier.signal().equals(next.signal()));
  }

  private static StringBuilder head(Observation first) {
    StringBuilder json =
        text(new StringBuilder(96).append("{\"region\":"), first.series().region());
    if (!first.series().disease().isEmpty()) {
      text(json.append(",\"disease\":"), first.series().disease());
    }
    json.append(",\"date\":\"").append(first.date()).append('"');
    Sample sample = Sample.of(first);
    if (sample != null) {
      optional(json, "site", sample.site());
      optional(json, "lab", sample.lab());
      optional(json, "target", sample.target());
    } else if (!first.age().equals(Observation.ALL_AGES)) {
      text(json.append(",\"age\":"), first.age());
    }
    if (first.days() > 0) {
      json.append(",\"days\":").append(first.days());
    }
    if (first.reportedOn() != null) {
      json.append(",\"reported_on\":\"").append(first.reportedOn()).append('"');
    }
    return json;
  }

  private static void optional(StringBuilder json, String field, String text) {
    if (!text.isEmpty()) {
      text(text(json.append(','), field).append(':'), text);
    }
  }

  private static StringBuilder text(StringBuilder json, String text) {
    JsonStringEncoder.getInstance().quoteAsString(text, json.append('"'));
    return json.append('"');
  }

  /** The fields of one message. */
  private static final class Fields {
    private final JsonParser json;
    private final Map<String, Double> counts = new LinkedHashMap<>();
    private String region = "";
    private String disease = "";
    private String age = "";
    private String site = "";
    private String lab = "";
    private String target = "";
    private boolean belowLod;
    private int days;
    private @Nullable LocalDate date;
    private @Nullable LocalDate reportedOn;

    Fields(JsonParser json, @Nullable Set<String> signals) throws IOException {
      this.json = json;
      Set<String> seen = new HashSet<>();
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        String field = json.currentName();
        if (!seen.add(field)) {
          throw new InputException(field + " is given twice");
        }
        boolean absent = json.nextToken() == JsonToken.VALUE_NULL;
        switch (field) {
          case "region" -> region = absent ? "" : name();
          case "disease" -> disease = absent ? "" : name();
          case "age" -> age = absent ? "" : name();
          case "site" -> site = absent ? "" : name();
          case "lab" -> lab = absent ? "" : name();
          case "target" -> target = absent ? "" : name();
          case "below_lod" -> belowLod |= !absent && flag();
          case "date" -> date = absent ? null : date();
          case "reported_on" -> reportedOn = absent ? null : date();
          case "days" -> days = absent ? 0 : days();
          default -> counts.put(signal(field, signals), absent ? Double.NaN : count());
        }
      }
    }

    List<Observation> observations(LocalDate today) {
      if (region.isEmpty() || date == null) {
        throw new InputException((region.isEmpty() ? "region" : "date") + " is missing");
      }
      checkDate("date", date, today);
      checkDate("reported_on", reportedOn, today);
      String sample = sample();
      if (counts.isEmpty()) {
        throw new InputException("the record has no count, such as cases");
      }
      String fault =
          Limits.positivityFault(
              counts.getOrDefault(Signal.POSITIVES.label(), Double.NaN),
              counts.getOrDefault(Companion.TESTS.label(), Double.NaN));
      if (fault != null && !today.equals(LocalDate.MAX)) {
        throw new InputException(fault);
      }
      SeriesKey series = new SeriesKey(region, disease);
      String group =
          age.isEmpty() || age.equalsIgnoreCase(Observation.ALL_AGES) ? Observation.ALL_AGES : age;
      List<Observation> observations = new ArrayList<>(counts.size());
      for (Map.Entry<String, Double> count : counts.entrySet()) {
        boolean sampled = Signal.ofField(count.getKey()) == Signal.WASTEWATER;
        observations.add(
            new Observation(
                series,
                sampled ? sample : group,
                date,
                count.getKey(),
                count.getValue(),
                days,
                reportedOn));
      }
      return observations;
    }

    /** Checks the fields of wastewater, and turns a non-detect into a zero and its limit. */
    private String sample() {
      String wastewater = Signal.WASTEWATER.label();
      if (belowLod) {
        double given = counts.getOrDefault(wastewater, 0.0);
        if (given > 0) {
          counts.putIfAbsent(Companion.LOD.label(), given);
        }
        counts.put(wastewater, 0.0);
      }
      if (age.isEmpty() && site.isEmpty() && lab.isEmpty() && target.isEmpty()) {
        return Observation.ALL_AGES;
      }
      String group = new Sample(site, lab, target).group();
      boolean sampled =
          counts.keySet().stream().anyMatch(field -> Signal.ofField(field) == Signal.WASTEWATER);
      if (!sampled && !group.equals(Observation.ALL_AGES)) {
        throw new InputException("site, lab and target belong to wastewater, which is missing");
      }
      if (sampled && !age.isEmpty() && !age.equalsIgnoreCase(Observation.ALL_AGES)) {
        throw new InputException("wastewater has no age; send it in a record of its own");
      }
      Pathogen pathogen = Pathogen.namedIn(target);
      if (pathogen != null && pathogen != Pathogen.namedIn(disease)) {
        throw new InputException(
            "target is \"" + target + "\", which names a pathogen; give that as disease");
      }
      return group;
    }

    private boolean flag() throws IOException {
      if (!json.currentToken().isBoolean()) {
        throw wrong("true or false");
      }
      return json.getBooleanValue();
    }

    private static void checkDate(String field, @Nullable LocalDate date, LocalDate today) {
      String fault = date == null ? null : Limits.dateFault(date, today);
      if (fault != null) {
        throw new InputException(field + " " + date + " " + fault);
      }
    }

    private static String signal(String field, @Nullable Set<String> signals) {
      if (signals == null || signals.contains(field)) {
        return field;
      }
      List<String> known = new ArrayList<>(FIELDS);
      known.addAll(signals);
      throw new InputException(
          "unknown field \"" + shortened(field) + "\"; " + Spelling.hint(shortened(field), known));
    }

    private String name() throws IOException {
      // Codes and ages are often written as whole numbers.
      if (!json.hasToken(JsonToken.VALUE_STRING) && !json.hasToken(JsonToken.VALUE_NUMBER_INT)) {
        throw wrong("text");
      }
      String name = json.getText().strip();
      String fault = Limits.nameFault(name);
      if (fault == null && !new String(name.getBytes(UTF_8), UTF_8).equals(name)) {
        fault = "is not valid Unicode";
      }
      if (fault != null) {
        throw new InputException(json.currentName() + " " + fault);
      }
      return name;
    }

    private LocalDate date() throws IOException {
      String text = json.getText();
      String rule = "a real date such as 2024-03-01";
      if (text.length() != 10
          || text.charAt(4) != '-'
          || text.charAt(7) != '-'
          || text.indexOf('+') >= 0) {
        throw wrong(rule);
      }
      try {
        // Several times faster than LocalDate.parse, which showed in a backfill's profile.
        return LocalDate.of(
            Integer.parseInt(text, 0, 4, 10),
            Integer.parseInt(text, 5, 7, 10),
            Integer.parseInt(text, 8, 10, 10));
      } catch (NumberFormatException | DateTimeException e) {
        throw wrong(rule);
      }
    }

    private int days() throws IOException {
      double value = json.currentToken().isNumeric() ? json.getDoubleValue() : 0;
      if (value < 1 || value > Limits.MAX_DAYS || value != Math.rint(value)) {
        throw wrong("a whole number from 1 to " + Limits.MAX_DAYS);
      }
      return (int) value;
    }

    private double count() throws IOException {
      String field = json.currentName();
      double value = json.currentToken().isNumeric() ? json.getDoubleValue() : Double.NaN;
      if (field.equals(Signal.WASTEWATER.label()) && json.getText().startsWith("<")) {
        value = NumberText.parse(json.getText().substring(1).strip(), '.');
        belowLod = true;
      }
      if (Double.isNaN(value)) {
        throw wrong("a number, or null to withdraw it");
      }
      String rule = Limits.valueFault(field, value);
      if (rule != null) {
        throw wrong(rule);
      }
      return value;
    }

    private InputException wrong(String rule) throws IOException {
      String given = shortened(json.getText());
      if (json.hasToken(JsonToken.VALUE_STRING)) {
        given = '"' + given + '"';
      }
      return new InputException(
          json.currentName()
              + " is "
              + (json.currentToken().isStructStart() ? "nested" : given)
              + "; it must be "
              + rule);
    }

    private static String shortened(String text) {
      return text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "..." : text;
    }
  }
}
