package org.rtstream.signal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.rtstream.model.Diseases;
import org.rtstream.settings.Section;

class SignalTest {
  @Test
  void pageScript_knowsWhichSignalsAreNotCountedByTheDay() throws IOException {
    String script;
    try (InputStream in = Signal.class.getResourceAsStream("/org/rtstream/web/page/counts.js")) {
      script = new String(in.readAllBytes(), UTF_8);
    }
    Matcher levels = Pattern.compile("const LEVELS =\\s+/(.*)/;").matcher(script);
    assertThat(levels.find()).isTrue();
    Pattern pattern = Pattern.compile(levels.group(1));
    for (String name : Signal.fieldNames()) {
      if (Companion.of(name) != null) {
        continue;
      }
      assertThat(pattern.matcher(name).find())
          .as(name)
          .isEqualTo(!Signal.is(name, Signal.Kind.INCIDENCE));
    }
  }

  @Test
  void delays_keepTheOrderThatSettingsIdHashes() {
    assertThat(Diseases.read(Section.of("", Map.of()), "", new ArrayList<>()).delays().keySet())
        .startsWith("cases", "active", "admissions", "hospitalized", "icu", "deaths");
  }
}
