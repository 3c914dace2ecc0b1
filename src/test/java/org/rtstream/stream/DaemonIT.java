package org.rtstream.stream;

import org.junit.jupiter.api.Test;
import org.rtstream.cli.TestDaemon;
import org.rtstream.testing.Feeds;

class DaemonIT {
  @Test
  void estimates_equalTheCommands() {
    try (TestDaemon daemon = TestDaemon.start(TestDaemon.NO_SMOOTHER)) {
      String feed = Feeds.HEADER + Feeds.rows("A", Feeds.daysAgo(120), 0, 120, Feeds::waves);
      daemon.api().push(feed);
      daemon.api().awaitTable("estimates", daemon.estimate(feed));
    }
  }
}
