package org.rtstream.feed;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Wastewater, percentages, rates and positives in files. A bar stands for a line break. */
class IndicatorsTest {
  @Test
  void morePositivesThanTests_leavesNothingOfTheReport() {
    String message =
        "{\"region\":\"A\",\"date\":\"2021-03-01\",\"deaths\":1,\"positives\":8,\"tests\":7}";
    assertThat(Read.of(message).observations()).isEmpty();
    assertThat(read("date,detections,tests|2021-03-01,2,9|2021-03-02,8,7").values("tests"))
        .containsExactly(9.0);
  }

  @Test
  void whetherATargetWasDetected_isNoTarget() {
    assertThat(read("date,pcr_target_detect,concentration|2021-03-01,yes,900").report().how())
        .noneMatch(fact -> fact.startsWith("target"));
  }

  @Test
  void samples_keepTheirSiteAndAverageTheirReplicates() {
    Read read =
        read(
            "date,site,concentration,flow|2021-03-01,North,10,2|2021-03-01,North,30,2|2021-03-01,South,<500,|2021-03-02,South,ND,4");
    assertThat(read.cells())
        .isEqualTo(
            Map.of(
                "all 2021-03-01 wastewater aged North",
                20.0,
                "all 2021-03-01 flow aged North",
                2.0,
                "all 2021-03-01 wastewater aged South",
                0.0,
                "all 2021-03-01 lod aged South",
                500.0,
                "all 2021-03-02 wastewater aged South",
                0.0,
                "all 2021-03-02 flow aged South",
                4.0));
  }

  @Test
  void pathogensInTheColumnOfTargets_areNeverAveraged() {
    Read read = read("date,target,wastewater|2021-03-01,SARS-CoV-2,10|2021-03-01,RSV,30");
    assertThat(read.cells())
        .isEqualTo(
            Map.of(
                "all (SARS-CoV-2) 2021-03-01 wastewater",
                10.0,
                "all (RSV) 2021-03-01 wastewater",
                30.0));
  }

  @Test
  void flow_isNotAppliedToALoad() {
    assertThat(read("date,copies per day,flow|2021-03-01,5e13,7").values("flow")).isEmpty();
    assertThat(read("date,viral load,flow|2021-03-01,5e3,7").values("flow")).containsExactly(7.0);
  }

  @Test
  void aMarkBelowTheLimit_makesANonDetect() {
    Read read =
        read(
            "datum,standort,bundesland,viruslast,unter_bg|2021-03-01,Aach,BW,250,ja|2021-03-08,Aach,BW,900,nein");
    assertThat(read.values("wastewater")).containsExactly(0.0, 900.0);
    assertThat(read.values("lod")).containsExactly(250.0);
    assertThat(read.observations().get(0).series().region()).isEqualTo("BW");
  }

  @Test
  void aLaboratorysExport_isReadFromAmongItsManyColumns() {
    Read read =
        read(
            "wwtp_jurisdiction,sewershed_id,population_served,sample_id,sample_collect_date,sample_type,flow_rate,concentration_method,pcr_target,pcr_gene_target,pcr_target_avg_conc,pcr_target_units,lod_sewage,hum_frac_mic_conc,rec_eff_percent|ak,17,9000,a1,2024-03-01,grab,1.5,pellet,sars-cov-2,n1,4000,copies/l"
                + " wastewater,300,8e7,45|ak,17,9000,a1,2024-03-01,grab,1.5,pellet,sars-cov-2,n2,5000,copies/l"
                + " wastewater,300,8e7,45|ak,17,9000,a1,2024-03-01,grab,1.5,pellet,fluav,infa,700,copies/l"
                + " wastewater,300,8e7,45|ak,23,4000,a2,2024-03-01,grab,0.5,pellet,sars-cov-2,n1,2000,copies/l"
                + " wastewater,300,6e7,40");
    assertThat(
            read.observations().stream()
                .filter(one -> one.signal().equals("wastewater"))
                .map(
                    one ->
                        one.series()
                            + " "
                            + Sample.of(one).site()
                            + " "
                            + Sample.of(one).target()
                            + " "
                            + one.value()))
        .containsExactlyInAnyOrder(
            "ak (sars-cov-2) 17 n1 4000.0",
            "ak (sars-cov-2) 17 n2 5000.0",
            "ak (fluav) 17 infa 700.0",
            "ak (sars-cov-2) 23 n1 2000.0");
    assertThat(read.values("flow")).contains(1.5, 0.5);
    assertThat(read.values("lod")).containsOnly(300.0);
  }

  @Test
  void percentages_sayWhichUnitWasAssumed() {
    assertThat(read("date,ed_visits_percent|2021-03-01,0.07").values("ed_visits_percent"))
        .containsExactly(0.07);
    assertThat(read("date,prop ed visits|2021-03-01,0.07").values("ed_visits_percent"))
        .containsExactly(7.0);
    assertThat(read("date;value|2021-03-01;0,5 %", "signal=ili_percent").values("ili_percent"))
        .containsExactly(0.5);
    assertThat(read("date,value|2021-03-01,0.07", "signal=ili_percent").warnings())
        .contains("taken as proportions");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "date,ili_percent|2021-03-01,2|2021-03-02,101#ili_percent is \"101\"",
        "date,ed_visits_percent|2021-03-01,2|2021-03-02,100.5#a percentage from 0 to 100",
        "date,ili_rate|2021-03-01,2|2021-03-02,-1#ili_rate is \"-1\"",
        "date,wastewater,flow|2021-03-01,2,1|2021-03-02,3,-1#flow is \"-1\"",
        "date,positives,tests|2021-03-01,2,9|2021-03-02,8,7#more than the 7 tests",
        "date,indicator,value|2021-03-01,tests,7|2021-03-01,detections,8#more than the 7 tests"
      })
  void impossibleValues_areBadRows(String text, String reason) {
    assertThat(read(text).report().rejected())
        .singleElement()
        .satisfies(
            row -> {
              assertThat(row.line()).isEqualTo(3);
              assertThat(row.reason()).contains(reason);
            });
  }

  @Test
  void sharesOfParts_areNotAddedUp() {
    FormsTest.refuses("date,sex,ili_percent\n2021-03-01,f,2\n2021-03-01,m,3", "cannot be added up");
    assertThat(read("date,sex,ili_percent|2021-03-01,f,2|2021-03-01,all,2.5").values("ili_percent"))
        .containsExactly(2.5);
  }

  @Test
  void besideCounts_anotherSignalWaitsForItsFlag_exceptInMessages() {
    Read read = read("date,cases,wastewater|2021-03-01,5,70");
    assertThat(read.cells()).containsOnlyKeys("all 2021-03-01 cases");
    assertThat(read.warnings()).contains("--column wastewater=wastewater");
    assertThat(read("{\"date\":\"2021-03-01\",\"cases\":5,\"wastewater\":70,\"flow\":2}").cells())
        .hasSize(3);
    assertThat(
            read("{\"date\":\"2021-03-01\",\"region\":\"A\",\"positives\":5,\"tests\":70}").cells())
        .containsOnlyKeys("A 2021-03-01 positives", "A 2021-03-01 tests");
    assertThat(read("date,region,positives,tests|2021-03-01,A,5,70").cells())
        .containsOnlyKeys("A 2021-03-01 cases");
  }

  private static Read read(String text, String... options) {
    return Read.of(text.replace('|', '\n'), options);
  }
}
