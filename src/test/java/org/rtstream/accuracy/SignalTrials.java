package org.rtstream.accuracy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.rtstream.feed.Observation;
import org.rtstream.testing.Histories;

/** The real series that have both counts and a signal of another kind. */
public final class SignalTrials {
  private static final String COVID = "covid-19";
  private static final String OMICRON = "covid-19-omicron";
  private static final String FLU = "influenza";

  /** What New Zealand's file holds for a sample under the limit, in copies a litre. */
  private static final double NEW_ZEALAND_LOD = 500;

  /** Scotland's limits by method, in copies a litre. */
  private static final double SCOTLAND_LOD = 1316;

  private static final double SCOTLAND_LOW_VOLUME_LOD = 6640;

  /** Zurich's limit is one droplet, which stands for so many millilitres of wastewater. */
  private static final double DROPLET_ML = 1.73e-5;

  private static final Pattern NUMBER = Pattern.compile("-?[0-9.]");

  private record Row(LocalDate date, Map<String, String> cells) {
    double number(String column) {
      String cell = cells.getOrDefault(column, "");
      return NUMBER.matcher(cell).lookingAt() ? Double.parseDouble(cell) : Double.NaN;
    }

    boolean is(String column, String value) {
      return value.equals(cells.get(column));
    }
  }

  private final Path data;
  private final Map<String, List<Row>> tables = new HashMap<>();

  public SignalTrials(Path data) {
    this.data = data;
  }

  /** By row of the table, the series on which constants were chosen. */
  public Map<String, List<SignalTrial>> development() {
    List<String> states =
        List.of("California", "Texas", "New York", "Georgia", "Michigan", "Colorado", "Vermont");
    Map<String, List<SignalTrial>> rows = new LinkedHashMap<>();
    rows.put("Zurich 2020", List.of(zurich2020()));
    rows.put("Zurich 2022", List.of(zurich2022()));
    rows.put("Zurich influenza", List.of(zurichInfluenza()));
    rows.put("New Zealand", List.of(newZealand()));
    rows.put(
        "Auckland and Wellington",
        List.of(
            newZealand("Auckland", "AU_Eastern", "AU_Rosedale", "AU_SouthWestern", "AU_Western"),
            newZealand("Wellington", "WG_MoaPoint", "WG_Porirua", "WG_Seaview")));
    rows.put(
        "Scotland",
        List.of(
            scotland("Lothian", "Seafield"),
            scotland("Greater Glasgow and Clyde", "Shieldhall", "Dalmuir"),
            scotland("Tayside", "Hatton"),
            scotland("Grampian", "Nigg")));
    rows.put("Germany", List.of(germany()));
    rows.put("NSSP influenza", states.stream().map(this::influenzaVisits).toList());
    rows.put("NSSP COVID-19", states.stream().map(this::covidVisits).toList());
    rows.put("Spain's ILI", List.of(ili("Spain")));
    rows.put("Italy's positivity", List.of(italy()));
    return rows;
  }

  /** Other places in the same files, measured after the constants were set. */
  public Map<String, List<SignalTrial>> heldOut() {
    List<String> states = List.of("Ohio", "Washington", "Arizona", "Virginia", "Minnesota");
    Map<String, List<SignalTrial>> rows = new LinkedHashMap<>();
    rows.put(
        "other wastewater",
        List.of(
            newZealand("Canterbury", "CA_Christchurch"),
            newZealand("Otago", "OT_DunedinTahuna"),
            newZealand("Waikato", "WK_Hamilton"),
            newZealand("Bay of Plenty", "BP_Tauranga")));
    rows.put("other NSSP influenza", states.stream().map(this::influenzaVisits).toList());
    rows.put(
        "other NSSP COVID-19",
        Stream.of("Massachusetts", "Missouri", "Wyoming").map(this::covidVisits).toList());
    rows.put("other ILI", Stream.of("Belgium", "Ireland", "Malta").map(this::ili).toList());
    rows.put(
        "other positivity", Stream.of("Lombardia", "Lazio", "Veneto").map(this::italy).toList());
    return rows;
  }

  SignalTrial zurich2020() {
    Map<LocalDate, Row> reported = new HashMap<>();
    table("wastewater/zurich_2020_cases.csv", "date").forEach(row -> reported.put(row.date, row));
    List<Row> loads = table("wastewater/zurich_2020_loads.csv", "date");
    // Days without a case have no row.
    List<Row> days =
        loads
            .get(0)
            .date
            .datesUntil(loads.get(loads.size() - 1).date.plusDays(1))
            .map(date -> reported.getOrDefault(date, new Row(date, Map.of("confirmed", "0"))))
            .toList();
    return trial(
        "Zurich 2020",
        "2020-09-03/2021-01-19",
        COVID,
        counts(days, "cases", 1, "confirmed"),
        values(loads, "wastewater", 1, row -> Math.sqrt(row.number("n1") * row.number("n2"))));
  }

  SignalTrial zurich2022() {
    List<Row> rows = table("wastewater/zurich_2022_sars_cov_2.csv", "date");
    return trial(
        "Zurich 2022",
        "2022-01-03/2022-04-30",
        OMICRON,
        counts(rows, "cases", 1, "cases"),
        values(rows, "wastewater", 1, row -> row.number("concentration") * row.number("flow")));
  }

  /** A sentinel's detection stands for many infections, as an admission does, at a case's delay. */
  SignalTrial zurichInfluenza() {
    List<Observation> samples = new ArrayList<>();
    table("wastewater/zurich_2022_influenza_a.csv", "date").stream()
        .filter(row -> Double.isFinite(row.number("concentration") + row.number("flow")))
        .collect(Collectors.groupingBy(Row::date))
        .forEach(
            (date, replicates) ->
                samples.addAll(
                    sample(
                        "Werdhoelzli",
                        date,
                        sum(replicates, "concentration") / replicates.size(),
                        1 / (DROPLET_ML * sum(replicates, "total_droplets")),
                        replicates.get(0).number("flow"))));
    List<Row> weeks =
        where(table("shares/switzerland_sentinella.csv", "temporal"), "pathogen", FLU);
    return trial(
        "Zurich influenza",
        "2022-10-02/2023-04-30",
        Map.of("disease", FLU, "delays", Map.of("admissions", List.of(3.5, 1.7))),
        counts(where(weeks, "type", "A"), "admissions", 7, "value"),
        samples);
  }

  private SignalTrial newZealand() {
    List<Row> loads = table("wastewater/nz_daily_wastewater.csv", "date");
    return trial(
        "New Zealand",
        "2022-03-01/2023-10-19",
        OMICRON,
        counts(table("wastewater/nz_daily_cases.csv", "date"), "cases", 1, "nCases"),
        values(loads, "wastewater", 1, row -> row.number("nGenomeCopies")));
  }

  private SignalTrial newZealand(String region, String... sites) {
    List<Observation> samples = new ArrayList<>();
    for (String site : sites) {
      for (Row row :
          where(table("wastewater/nz_samples.csv", "Collected"), "SampleLocation", site)) {
        double copies = row.number("sars_gcl");
        samples.addAll(
            sample(
                site,
                row.date,
                copies <= NEW_ZEALAND_LOD ? 0 : copies,
                NEW_ZEALAND_LOD,
                row.number("copies_per_day_per_person") / copies));
      }
    }
    List<Row> weeks =
        where(table("wastewater/nz_weekly_cases_regional.csv", "week_end_date"), "Region", region);
    return trial(
        region,
        "2022-04-03/2024-06-30",
        OMICRON,
        values(weeks, "cases", 7, row -> Math.rint(7 * row.number("case_7d_avg"))),
        samples);
  }

  private SignalTrial scotland(String board, String... sites) {
    List<Observation> samples = new ArrayList<>();
    for (String site : sites) {
      for (Row row :
          where(table("wastewater/scotland_samples.csv", "Date_collected"), "Site", site)) {
        double copies = row.number("N1_Reported_value-gc_per_L");
        double flow = row.number("Flow-L_per_day");
        double limit =
            row.is("Analysis_lab", "SEPA - Low Volume") ? SCOTLAND_LOW_VOLUME_LOD : SCOTLAND_LOD;
        samples.addAll(
            sample(
                site,
                row.date,
                copies < limit ? 0 : copies,
                limit,
                Double.isNaN(flow) ? row.number("Modelled_flow-L_per_day") : flow));
      }
    }
    return trial(
        board,
        "2020-09-01/2021-07-14",
        COVID,
        increments(table("wastewater/scotland_cumulative_cases.csv", "Date"), "cases", board),
        samples);
  }

  /** These admissions are dated by the case's report, so they have the cases' delay. */
  private SignalTrial germany() {
    List<Row> loads =
        where(
            table("wastewater/germany_amelag_aggregierte_kurve.tsv", "datum"), "typ", "SARS-CoV-2");
    List<Row> weeks =
        table("wastewater/germany_hospitalisierungen.csv", "Datum").stream()
            .filter(row -> row.date.getDayOfWeek() == loads.get(0).date.getDayOfWeek())
            .toList();
    return trial(
        "Germany",
        "2023-01-11/2025-12-31",
        Map.of("disease", OMICRON, "delays", Map.of("admissions", List.of(6.2, 3.1))),
        counts(weeks, "admissions", 7, "aktualisierte_7T_Hospitalisierung_Faelle"),
        values(loads, "wastewater", 7, row -> row.number("viruslast_normalisiert")));
  }

  private SignalTrial influenzaVisits(String state) {
    List<Row> weeks = where(table("shares/us_flu_admissions.csv", "date"), "location_name", state);
    List<Row> shares =
        where(table("shares/us_flu_ed_visits_prop.csv", "date"), "location_name", state);
    return trial(
        state,
        "2024-11-09/2025-09-27",
        FLU,
        counts(weeks, "admissions", 7, "value"),
        values(shares, "ed_visits_percent", 7, row -> Math.rint(1e4 * row.number("value")) / 100));
  }

  SignalTrial covidVisits(String state) {
    Row named = where(table("shares/us_flu_admissions.csv", "date"), "location_name", state).get(0);
    List<Row> weeks =
        where(
            table("shares/us_covid_admissions.csv", "target_end_date"),
            "location",
            named.cells.get("location"));
    List<Row> shares =
        where(table("shares/us_nssp_percent_visits.csv", "week_end"), "geography", state);
    return trial(
        state,
        "2024-11-09/2025-09-27",
        OMICRON,
        counts(weeks, "admissions", 7, "value"),
        values(shares, "ed_visits_percent", 7, row -> row.number("percent_visits_covid")));
  }

  SignalTrial ili(String country) {
    List<Row> rates =
        where(table("shares/erviss_ili_ari_rates.csv", "yearweek"), "countryname", country);
    List<Row> tests =
        where(table("shares/erviss_sari_tests.csv", "yearweek"), "countryname", country);
    List<Row> weeks = where(where(tests, "pathogen", "Influenza"), "indicator", "detections");
    return trial(
        country,
        "2023-10-08/2026-04-26",
        FLU,
        counts(weeks, "admissions", 7, "value"),
        values(
            where(rates, "indicator", "ILIconsultationrate"),
            "ili_rate",
            7,
            row -> row.number("value")));
  }

  SignalTrial italy() {
    return positivity("Italy", table("italy/dpc-covid19-ita-andamento-nazionale.csv", "data"));
  }

  private SignalTrial italy(String region) {
    return positivity(
        region,
        where(table("italy/dpc-covid19-ita-regioni.csv", "data"), "denominazione_regione", region));
  }

  /** The counts are admissions to intensive care, which come later than those to a ward. */
  private static SignalTrial positivity(String name, List<Row> rows) {
    Map<LocalDate, Observation> tests = new HashMap<>();
    increments(rows, "tests", "tamponi").forEach(one -> tests.put(one.date(), one));
    List<Observation> pairs = new ArrayList<>();
    for (Observation positives : counts(rows, "positives", 1, "nuovi_positivi")) {
      Observation of = tests.get(positives.date());
      if (of != null && positives.value() >= 0 && positives.value() < of.value()) {
        pairs.addAll(List.of(positives, of));
      }
    }
    return trial(
        name,
        "2020-12-03/2022-10-28",
        Map.of("disease", COVID, "delays", Map.of("admissions", List.of(12.5, 4.7))),
        counts(rows, "admissions", 1, "ingressi_terapia_intensiva"),
        pairs);
  }

  private static SignalTrial trial(
      String name,
      String period,
      String disease,
      List<Observation> counts,
      List<Observation> signal) {
    return trial(name, period, Map.of("disease", disease), counts, signal);
  }

  private static SignalTrial trial(
      String name,
      String period,
      Map<String, ?> settings,
      List<Observation> counts,
      List<Observation> signal) {
    String[] ends = period.split("/");
    return new SignalTrial(
        name, LocalDate.parse(ends[0]), LocalDate.parse(ends[1]), settings, counts, signal);
  }

  private static List<Observation> sample(
      String site, LocalDate date, double concentration, double limit, double flow) {
    return Stream.of(
            new Observation(Histories.SERIES, site, date, "wastewater", concentration, 0, null),
            new Observation(Histories.SERIES, site, date, "lod", limit, 0, null),
            new Observation(Histories.SERIES, site, date, "flow", flow, 0, null))
        .filter(one -> Double.isFinite(one.value() + concentration))
        .toList();
  }

  private static List<Observation> counts(List<Row> rows, String signal, int days, String column) {
    return values(rows, signal, days, row -> Math.rint(row.number(column)));
  }

  private static List<Observation> increments(List<Row> rows, String signal, String column) {
    Map<LocalDate, Double> totals = new HashMap<>();
    rows.forEach(row -> totals.put(row.date, row.number(column)));
    return values(
        rows,
        signal,
        1,
        row -> row.number(column) - totals.getOrDefault(row.date.minusDays(1), Double.NaN));
  }

  private static List<Observation> values(
      List<Row> rows, String signal, int days, ToDoubleFunction<Row> value) {
    return rows.stream()
        .map(
            row ->
                new Observation(
                    Histories.SERIES,
                    Observation.ALL_AGES,
                    row.date,
                    signal,
                    value.applyAsDouble(row),
                    days,
                    null))
        .filter(one -> !one.withdrawn())
        .toList();
  }

  private static double sum(List<Row> rows, String column) {
    return rows.stream().mapToDouble(row -> row.number(column)).sum();
  }

  private static List<Row> where(List<Row> rows, String column, String value) {
    return rows.stream().filter(row -> row.is(column, value)).toList();
  }

  /** In order of date. An ISO week is dated by its Sunday. */
  private List<Row> table(String file, String dateColumn) {
    return tables.computeIfAbsent(file, key -> read(data.resolve(key), dateColumn));
  }

  private static List<Row> read(Path file, String dateColumn) {
    List<String[]> lines;
    try (Stream<String> text = Files.lines(file)) {
      lines = text.map(line -> line.replace("\"", "").replace('\t', ',').split(",")).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String[] header = lines.get(0);
    List<Row> rows = new ArrayList<>();
    for (String[] line : lines.subList(1, lines.size())) {
      Map<String, String> cells = new HashMap<>();
      for (int i = 0; i < Math.min(header.length, line.length); i++) {
        cells.put(header[i], line[i]);
      }
      String date = cells.getOrDefault(dateColumn, "");
      if (date.contains("-W")) {
        rows.add(new Row(LocalDate.parse(date + "-7", DateTimeFormatter.ISO_WEEK_DATE), cells));
      } else if (NUMBER.matcher(date).lookingAt()) {
        rows.add(new Row(LocalDate.parse(date.split("T")[0]), cells));
      }
    }
    rows.sort(Comparator.comparing(Row::date));
    return rows;
  }
}
