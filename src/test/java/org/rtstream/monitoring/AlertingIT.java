package org.rtstream.monitoring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.rtstream.testing.Waits.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import jakarta.mail.Multipart;
import jakarta.mail.internet.MimeMessage;
import java.net.URLEncoder;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.rtstream.cli.TestDaemon;
import org.rtstream.testing.Feeds;

/** From a feed through Prometheus and Alertmanager to a webhook and a mailbox. */
class AlertingIT {
  private static final String REGION = "Val d'Été \"nord\"";
  private static final int PAST = 730;
  private static final int SURGE = 21;
  private static final int EBB = 35;
  private static final LocalDate ZERO = Feeds.daysAgo(PAST + SURGE + EBB);

  /** So that the past, with its eight waves, ends well into a decline. */
  private static final int PHASE = 45;

  private final GreenMail mail = new GreenMail(new ServerSetup(0, "127.0.0.1", "smtp"));
  private Stack stack;

  @AfterEach
  void stopMail() {
    mail.stop();
  }

  @Test
  void surge_arrivesOnceAndResolves_andABackfillSendsNothing() throws Exception {
    mail.start();
    try (Stack started =
        new Stack(TestDaemon.NO_SMOOTHER, "127.0.0.1:" + mail.getSmtp().getPort())) {
      stack = started;
      send(0, PAST);
      awaitSteady(-1);
      assertThat(stack.query("max_over_time(rtstream_alert_state[1h]) == 1")).isEmpty();
      assertThat(stack.postsTo("/epidemiology")).isEmpty();
      assertThat(stack.postsTo("/operations")).isEmpty();
      assertThat(stack.postsTo("/daemon")).isEmpty();

      send(PAST, PAST + SURGE - 1);
      eventually(() -> assertThat(states()).containsExactly("firing"));
      JsonNode alert = stack.postsTo("/epidemiology").get(0).at("/alerts/0");
      assertThat(alert.at("/labels/region").asText()).isEqualTo(REGION);
      assertThat(alert.at("/annotations/description").asText()).containsPattern("R is 1\\.\\d\\d");

      eventually(() -> assertThat(mail.getReceivedMessages()).hasSize(1));
      MimeMessage email = mail.getReceivedMessages()[0];
      assertThat(email.getHeader("To")).containsExactly("epidemiology@example.org");
      assertThat(email.getSubject()).isEqualTo("R is above 1 in " + REGION);
      assertThat(((Multipart) email.getContent()).getBodyPart(0).getContent().toString())
          .containsPattern("growing\\. R is 1\\.\\d\\d")
          .contains("http://localhost:8080/#region=" + URLEncoder.encode(REGION, UTF_8));

      // One more day of growth changes R, and agencies resend their whole history.
      send(0, PAST + SURGE);
      awaitSteady(1);
      assertThat(states()).containsExactly("firing");

      send(PAST + SURGE, PAST + SURGE + EBB);
      eventually(() -> assertThat(states()).containsExactly("firing", "resolved"));

      eventually(() -> assertThat(mail.getReceivedMessages()).hasSize(2));
      assertThat(mail.getReceivedMessages()[1].getSubject())
          .startsWith("No longer so: R is above 1");

      stack.api().post(Feeds.HEADER + "A," + ZERO + ",1\nA,2020-13-45,1\n");
      eventually(
          () ->
              assertThat(stack.postsTo("/operations"))
                  .extracting(post -> post.at("/groupLabels/alertname").asText())
                  .containsExactly("RtstreamRecordsRejected"));
      assertThat(states()).containsExactly("firing", "resolved");
    }
  }

  private void send(int from, int to) {
    stack.api().push(Feeds.HEADER + Feeds.rows(REGION, ZERO, from, to, AlertingIT::cases));
    String last = ZERO.plusDays(to - 1).toString();
    eventually(
        () ->
            assertThat(stack.api().rows("regions")).anyMatch(row -> last.equals(row.get("date"))));
  }

  private static int cases(int day) {
    if (day < PAST) {
      return Feeds.waves(day + PHASE);
    }
    int rising = Math.min(day - PAST, SURGE);
    return (int) (cases(PAST - 1) * Math.exp(0.1 * rising - 0.08 * (day - PAST - rising)));
  }

  /** Waits until Prometheus has seen a state five more times, long enough for any notification. */
  private void awaitSteady(int state) {
    eventually(() -> assertThat(stack.query("rtstream_alert_state == " + state)).hasSize(1));
    String samples = "count_over_time(rtstream_alert_state[1h])";
    int before = stack.query(samples).at("/0/value/1").asInt();
    eventually(() -> assertThat(stack.query(samples + " >= " + (before + 5))).hasSize(1));
  }

  private List<String> states() {
    return stack.postsTo("/epidemiology").stream()
        .map(post -> post.path("status").asText())
        .toList();
  }
}
