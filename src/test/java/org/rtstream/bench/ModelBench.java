package org.rtstream.bench;

import static org.rtstream.bench.Timer.print;

import java.io.IOException;
import org.rtstream.testing.Needs;

/** Times the published cases of Norway and Tokyo as whole processes, in a heap of 512 MB. */
final class ModelBench {
  private ModelBench() {}

  static void run() throws IOException, InterruptedException {
    double tokyo = seconds("", "japan/toyokeizai_prefectures.csv", "tokyo", "--region=Tokyo");
    print("Tokyo, seir-asymptomatic | %.2f s | under 3 s", tokyo);
    for (String flag : new String[] {"-XX:+UseSuperWord", "-XX:-UseSuperWord"}) {
      double norway = seconds(flag, "evensen/norway/observations.csv", "norway", "--method=esmda");
      print("Norway, seir-age, 5,000 members, 32 steps, %s | %.2f s | at most 5 s", flag, norway);
    }
  }

  private static double seconds(String jvmFlag, String feed, String example, String flag)
      throws IOException, InterruptedException {
    return Timer.seconds(
        3,
        "-Xmx512m " + jvmFlag,
        "./rtstream",
        "estimate",
        Needs.shared("data/" + feed),
        "--config=docs/examples/" + example + ".yaml",
        flag);
  }
}
