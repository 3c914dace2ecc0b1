package org.rtstream.web.page;

import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.awaitility.Awaitility;

/** Times the overview in Chromium, for the daemon's benchmark. */
public final class OverviewTimer {
  private OverviewTimer() {}

  /** From the request for the page until its table has rows, three times. Needs a browser. */
  public static List<Double> seconds(URI page) {
    List<Double> seconds = new ArrayList<>();
    while (seconds.size() < 3) {
      Browser browser = Browser.open(page);
      Awaitility.await()
          .pollInSameThread()
          .pollInterval(Duration.ofMillis(50))
          .atMost(Duration.ofMinutes(2))
          .until(
              () -> browser.evaluate("!!document.querySelector('#regions tbody a')").asBoolean());
      seconds.add(browser.evaluate("Math.round(performance.now() / 100) / 10").asDouble());
    }
    Browser.open("about:blank");
    return seconds;
  }

  public static void main(String[] args) {
    System.out.println(seconds(URI.create(args[0])));
    System.exit(0);
  }
}
