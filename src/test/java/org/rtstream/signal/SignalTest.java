package org.rtstream.signal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.rtstream.model.Diseases;
import org.rtstream.settings.Section;

class SignalTest {
  @Test
  void delays_keepTheOrderThatSettingsIdHashes() {
    assertThat(Diseases.read(Section.of("", Map.of()), "", new ArrayList<>()).delays().keySet())
        .startsWith("cases", "active", "admissions", "hospitalized", "icu", "deaths");
  }
}
