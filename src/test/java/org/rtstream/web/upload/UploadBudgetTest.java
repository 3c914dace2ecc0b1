package org.rtstream.web.upload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.javalin.http.HttpResponseException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class UploadBudgetTest {
  private final UploadBudget budget = new UploadBudget(512L << 20, Duration.ofMillis(20));

  @Test
  void largeUploads_shareTheHeap_andSmallOnesPassThem() throws InterruptedException {
    UploadBudget.Lease huge = budget.lease(90L << 20);

    assertThatThrownBy(() -> budget.lease(2L << 20))
        .isInstanceOfSatisfying(
            HttpResponseException.class, e -> assertThat(e.getStatus()).isEqualTo(503));
    budget.lease(1000).close();

    huge.close();
    budget.lease(30L << 20);
    budget.lease(30L << 20);
    assertThatThrownBy(() -> budget.lease(30L << 20)).hasMessageContaining("nothing was stored");
  }
}
