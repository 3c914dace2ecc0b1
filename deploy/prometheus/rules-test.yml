# Run with: promtool test rules deploy/prometheus/rules-test.yml
rule_files:
  - rules.yml
evaluation_interval: 1m

tests:
  - name: R above 1 fires once for two instances, with its figures and link, and resolves
    interval: 1m
    external_labels: {page_url: "https://rt.example"}
    input_series:
      - {series: 'rtstream_alert_state{instance="a", region="Val \"d\"", disease="rsv"}', values: "0 -1 1 1 -1"}
      - {series: 'rtstream_alert_state{instance="b", region="Val \"d\"", disease="rsv"}', values: "0 -1 1 1 -1"}
      - {series: 'rtstream_r{instance="a", region="Val \"d\"", disease="rsv"}', values: "1 0.8 1.314 1.2 0.9"}
      - {series: 'rtstream_p_above_1{instance="a", region="Val \"d\"", disease="rsv"}', values: "0.5 0.1 0.97 0.9 0.2"}
      - {series: 'rtstream_alert_state{instance="a", region="Calm"}', values: "-1x4"}
      - {series: 'rtstream_r{instance="a", region="Calm"}', values: "2x4"}
    alert_rule_test:
      - {eval_time: 1m, alertname: RtstreamRAboveOne}
      - eval_time: 2m
        alertname: RtstreamRAboveOne
        exp_alerts:
          - exp_labels: {region: 'Val "d"', disease: rsv, severity: warning, audience: epidemiology}
            exp_annotations:
              summary: R is above 1 in Val "d" (rsv)
              description: The epidemic is held to be growing. R is 1.31. P(R > 1) is 0.97.
              link: https://rt.example/#region=Val+%22d%22&disease=rsv
      - {eval_time: 4m, alertname: RtstreamRAboveOne}

  - name: R above 1 outlasts a restart, but not a deletion
    interval: 1m
    input_series:
      - {series: 'rtstream_alert_state{instance="a", region="North"}', values: "1 1 stale"}
    alert_rule_test:
      - eval_time: 30m
        alertname: RtstreamRAboveOne
        exp_alerts:
          - exp_labels: {region: North, severity: warning, audience: epidemiology}
            exp_annotations:
              summary: R is above 1 in North
              description: The epidemic is held to be growing.
              link: ""
      - {eval_time: 65m, alertname: RtstreamRAboveOne}

  - name: an instance that died does not keep R above 1
    interval: 1m
    input_series:
      - {series: 'rtstream_alert_state{instance="a", region="North"}', values: "1 1 stale"}
      - {series: 'rtstream_alert_state{instance="b", region="North"}', values: "1 1 1 -1"}
    alert_rule_test:
      - {eval_time: 3m, alertname: RtstreamRAboveOne}

  - name: a silent feed fires, and a backfill on its way to today does not
    interval: 10m
    input_series:
      - {series: 'rtstream_data_age_days{region="Silent"}', values: "8x8"}
      - {series: 'rtstream_data_age_days{region="Holiday"}', values: "7x8"}
      - {series: 'rtstream_data_age_days{region="Backfill"}', values: "700 400 100 1x5"}
    alert_rule_test:
      - {eval_time: 25m, alertname: RtstreamFeedSilent}
      - eval_time: 65m
        alertname: RtstreamFeedSilent
        exp_alerts:
          - exp_labels: {region: Silent, severity: warning, audience: operations}
            exp_annotations: {summary: The newest data of Silent is 8 days old}

  - name: rejected records fire for an hour
    interval: 1m
    input_series:
      - {series: 'rtstream_records_total{job="rtstream", outcome="rejected"}', values: "0x70 3x70"}
      - {series: 'rtstream_records_total{job="rtstream", outcome="accepted"}', values: "0+10x140"}
    alert_rule_test:
      - {eval_time: 70m, alertname: RtstreamRecordsRejected}
      - eval_time: 75m
        alertname: RtstreamRecordsRejected
        exp_alerts:
          - exp_labels: {job: rtstream, severity: warning, audience: operations}
            exp_annotations:
              summary: About 3 records were rejected in the last hour
              description: The reasons are on the topic rt.rejected, or in the answer to the sender.
      - {eval_time: 135m, alertname: RtstreamRecordsRejected}

  - name: a daemon that is down or not ready fires, and a short restart does not
    interval: 1m
    input_series:
      - {series: 'up{job="rtstream", instance="a"}', values: "1 0 1 0x10"}
      - {series: 'up{job="rtstream", instance="b"}', values: "1x13"}
      - {series: 'rtstream_ready{job="rtstream", instance="b"}', values: "0 0 1 0x10"}
    alert_rule_test:
      - {eval_time: 1m, alertname: RtstreamDown}
      - {eval_time: 6m, alertname: RtstreamNotReady}
      - eval_time: 6m
        alertname: RtstreamDown
        exp_alerts:
          - exp_labels: {job: rtstream, instance: a, severity: critical, audience: operations}
            exp_annotations: {summary: rtstream does not answer at a}
      - eval_time: 9m
        alertname: RtstreamNotReady
        exp_alerts:
          - exp_labels: {job: rtstream, instance: b, severity: critical, audience: operations}
            exp_annotations:
              summary: rtstream is not ready at b
              description: Its /readyz gives the reasons.

  - name: a job that is missing fires
    alert_rule_test:
      - eval_time: 3m
        alertname: RtstreamDown
        exp_alerts:
          - exp_labels: {job: rtstream, severity: critical, audience: operations}
            exp_annotations: {summary: rtstream does not answer}

  - name: a stall fires, and neither a backfill nor a quiet day does
    interval: 1m
    input_series:
      - {series: 'rtstream_consumer_lag{job="unread"}', values: "50x15"}
      - {series: 'rtstream_records_total{job="unread", outcome="accepted"}', values: "900x15"}
      - {series: 'rtstream_consumer_lag{job="stuck"}', values: "0x15"}
      - {series: 'rtstream_series_pending{job="stuck"}', values: "3x15"}
      - {series: 'rtstream_records_total{job="stuck", outcome="accepted"}', values: "0+5x15"}
      - {series: 'rtstream_update_seconds_count{job="stuck"}', values: "40x15"}
      - {series: 'rtstream_consumer_lag{job="storing"}', values: "90000-1000x15"}
      - {series: 'rtstream_records_total{job="storing", outcome="accepted"}', values: "0+1000x15"}
      - {series: 'rtstream_series_pending{job="replaying"}', values: "3000-10x15"}
      - {series: 'rtstream_update_seconds_count{job="replaying"}', values: "0+10x15"}
      - {series: 'rtstream_consumer_lag{job="quiet"}', values: "0x15"}
      - {series: 'rtstream_series_pending{job="quiet"}', values: "0x15"}
    alert_rule_test:
      - {eval_time: 4m, alertname: RtstreamStalled}
      - eval_time: 12m
        alertname: RtstreamStalled
        exp_alerts:
          - exp_labels: {job: unread, severity: critical, audience: operations}
            exp_annotations: {summary: "Work is waiting, and the filter has done none for 5 minutes"}
          - exp_labels: {job: stuck, severity: critical, audience: operations}
            exp_annotations: {summary: "Work is waiting, and the filter has done none for 5 minutes"}

  - name: a problem, differing settings and a failing webhook fire once they last
    interval: 1m
    input_series:
      - {series: 'rtstream_problem{region="North"}', values: "1x20"}
      - {series: 'rtstream_settings_mismatch{job="rtstream"}', values: "1x20"}
      - {series: 'rtstream_webhook_attempts_total{job="rtstream", outcome="failed"}', values: "0+1x20"}
    alert_rule_test:
      - {eval_time: 10m, alertname: RtstreamSeriesProblem}
      - {eval_time: 10m, alertname: RtstreamSettingsDiffer}
      - {eval_time: 10m, alertname: RtstreamWebhookFailing}
      - eval_time: 18m
        alertname: RtstreamSeriesProblem
        exp_alerts:
          - exp_labels: {region: North, severity: warning, audience: operations}
            exp_annotations:
              summary: North has a problem
              description: The page and /api/v1/regions give the cause.
      - eval_time: 18m
        alertname: RtstreamSettingsDiffer
        exp_alerts:
          - exp_labels: {job: rtstream, severity: warning, audience: operations}
            exp_annotations: {summary: The instances run with different settings}
      - eval_time: 18m
        alertname: RtstreamWebhookFailing
        exp_alerts:
          - exp_labels: {job: rtstream, severity: warning, audience: operations}
            exp_annotations: {summary: One of the daemon's own webhooks does not take its alerts}

  - name: one dropped alert, a lasting fault and a full disk each fire
    interval: 1m
    input_series:
      - {series: 'rtstream_webhook_attempts_total{job="rtstream", outcome="dropped"}', values: "0 0 1x5"}
      - {series: 'rtstream_healthy{instance="a"}', values: "1 1 0x5"}
      - {series: 'rtstream_disk_low{instance="a"}', values: "0 0 1x5"}
    alert_rule_test:
      - {eval_time: 1m, alertname: RtstreamAlertDropped}
      - {eval_time: 1m, alertname: RtstreamDiskLow}
      - {eval_time: 3m, alertname: RtstreamUnhealthy}
      - eval_time: 3m
        alertname: RtstreamAlertDropped
        exp_alerts:
          - exp_labels: {job: rtstream, severity: critical, audience: operations}
            exp_annotations:
              summary: A webhook refused an alert, which is not sent again
              description: The daemon's log names it, and /api/v1/alerts has it.
      - eval_time: 3m
        alertname: RtstreamDiskLow
        exp_alerts:
          - exp_labels: {instance: a, severity: critical, audience: operations}
            exp_annotations: {summary: rtstream refuses writes for lack of disk at a}
      - eval_time: 5m
        alertname: RtstreamUnhealthy
        exp_alerts:
          - exp_labels: {instance: a, severity: critical, audience: operations}
            exp_annotations:
              summary: rtstream has a fault that will not heal at a
              description: Its /healthz gives the cause.
