package org.rtstream.stream.smoother;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.rtstream.feed.Observation;
import org.rtstream.feed.SeriesKey;
import org.rtstream.stream.view.StoredSeries;
import org.rtstream.stream.view.View;
import org.rtstream.stream.wire.Destination;
import org.rtstream.stream.wire.Smoothed;
import org.rtstream.testing.Feeds;
import org.rtstream.testing.Scratch;
import org.rtstream.tracking.Analyst;
import org.rtstream.tracking.Configuration;
import org.rtstream.tracking.Estimate;
import org.rtstream.tracking.History;
import org.rtstream.tracking.estimation.SmootherWindows;
import org.rtstream.tracking.geography.Geography;

class SmoothedRowsWriterTest {
  private static final SeriesKey A = new SeriesKey("A", "");
  private static final LocalDate ZERO = LocalDate.of(2023, 1, 1);
  private static final Configuration SETTINGS =
      Configuration.of(Map.of("method", "esmda", "members", 40));

  /** The topics, and a process that dies after so many records. */
  private static final class Topics implements SmoothedRowsWriter.Output {
    final View view =
        Scratch.closeAtExit(new View(Scratch.folder().resolve("view"), () -> Geography.NONE));
    int untilCrash = Integer.MAX_VALUE;

    @Override
    public void send(Destination address, byte[] value) {
      if (untilCrash-- == 0) {
        throw new IllegalStateException("crash");
      }
      view.batch().add(address.topic(), address.key(), value).write();
    }

    @Override
    public void flush() {}

    /** Returns the number of windows that were run. */
    int smooth(History history) {
      Smoothed note =
          view.everyTrace().stream().findAny().map(StoredSeries::smoothed).orElse(Smoothed.NONE);
      SmoothedRowsWriter smoothing = new SmoothedRowsWriter(SETTINGS, history, note, this);
      smoothing.withdrawEnded();
      List<SmootherWindows.Job> stale = smoothing.stale();
      stale.forEach(job -> smoothing.publish(job, job.run(), null));
      return stale.size();
    }

    List<List<String>> rows() {
      return view.everyTrace().stream()
          .flatMap(series -> series.estimates("esmda", ZERO, ZERO.plusYears(5)).stream())
          .toList();
    }
  }

  private static History history(int from, int to, int offset) {
    History history = new History(A);
    for (int day = from; day < to; day++) {
      history.put(
          new Observation(
              A,
              Observation.ALL_AGES,
              ZERO.plusDays(day),
              "cases",
              Feeds.waves(day) + offset,
              0,
              null));
    }
    return history;
  }

  private static List<List<String>> expected(History history) {
    return Analyst.estimate(SETTINGS, history).stream().map(Estimate::cells).toList();
  }

  @Test
  void onlyChangedWindowsRunAgain() {
    Topics topics = new Topics();
    int all = topics.smooth(history(0, 500, 0));
    assertThat(topics.smooth(history(0, 500, 0))).isZero();
    assertThat(topics.smooth(history(0, 501, 0))).isBetween(1, all / 2);
    assertThat(topics.rows()).isEqualTo(expected(history(0, 501, 0)));
    topics.smooth(new History(A));
    assertThat(topics.view.everyTrace()).isEmpty();
  }

  @Property(tries = 25, seed = "1", shrinking = net.jqwik.api.ShrinkingMode.OFF)
  void afterACrash_theNextRunPutsAllRight(@ForAll long seed) {
    Random random = new Random(seed);
    History before = history(random.nextInt(100), 150 + random.nextInt(100), 0);
    History cutShort = history(random.nextInt(100), 150 + random.nextInt(100), 9);
    History last = random.nextBoolean() ? before : cutShort;
    Topics topics = new Topics();
    topics.smooth(before);
    topics.untilCrash = random.nextInt(cutShort.observations().size());
    assertThatThrownBy(() -> topics.smooth(cutShort)).hasMessage("crash");
    topics.smooth(last);
    assertThat(topics.rows()).isEqualTo(expected(last));
  }
}
