groups:
  - name: rtstream-epidemic
    rules:
      # The daemon's alert state has two thresholds and stands still during a backfill, so this
      # needs no "for". The last known state bridges a restart, which would otherwise resolve the
      # alert and raise it again.
      - alert: RtstreamRAboveOne
        expr: |
          (
            max by (region, disease) (rtstream_alert_state)
            or max by (region, disease) (last_over_time(rtstream_alert_state[1h]))
          ) == 1
        labels:
          severity: warning
          audience: epidemiology
        annotations:
          summary: >-
            R is above 1 in {{ $labels.region }}{{ with $labels.disease }} ({{ . }}){{ end }}
          description: >-
            {{ $series := printf "{region=%q, disease=%q}" $labels.region $labels.disease -}}
            The epidemic is held to be growing.
            {{- with printf "max(rtstream_r%s)" $series | query }}
            R is {{ . | first | value | printf "%.2f" }}.{{ end }}
            {{- with printf "max(rtstream_p_above_1%s)" $series | query }}
            P(R > 1) is {{ . | first | value | printf "%.2f" }}.{{ end }}
          link: >-
            {{ with $externalLabels.page_url }}{{ . }}/#region={{ urlquery $labels.region }}
            {{- with $labels.disease }}&disease={{ urlquery . }}{{ end }}{{ end }}

  - name: rtstream-feed
    rules:
      # 7 days suit daily feeds with a holiday. Weekly feeds need about 14.
      - alert: RtstreamFeedSilent
        expr: min by (region, disease) (last_over_time(rtstream_data_age_days[10m])) > 7
        for: 1h
        labels:
          severity: warning
          audience: operations
        annotations:
          summary: >-
            The newest data of {{ $labels.region }}{{ with $labels.disease }} ({{ . }}){{ end }}
            is {{ $value }} days old

      - alert: RtstreamRecordsRejected
        expr: sum by (job) (increase(rtstream_records_total{outcome="rejected"}[1h])) > 0
        labels:
          severity: warning
          audience: operations
        annotations:
          summary: About {{ $value | printf "%.0f" }} records were rejected in the last hour
          description: The reasons are on the topic rt.rejected, or in the answer to the sender.

      - alert: RtstreamSeriesProblem
        expr: max by (region, disease) (rtstream_problem) == 1
        for: 15m
        labels:
          severity: warning
          audience: operations
        annotations:
          summary: >-
            {{ $labels.region }}{{ with $labels.disease }} ({{ . }}){{ end }} has a problem
          description: The page and /api/v1/regions give the cause.

  - name: rtstream-service
    rules:
      - alert: RtstreamDown
        expr: up{job="rtstream"} == 0 or absent(up{job="rtstream"})
        for: 2m
        labels:
          severity: critical
          audience: operations
        annotations:
          summary: rtstream does not answer{{ with $labels.instance }} at {{ . }}{{ end }}

      - alert: RtstreamNotReady
        expr: rtstream_ready == 0
        for: 5m
        labels:
          severity: critical
          audience: operations
        annotations:
          summary: rtstream is not ready at {{ $labels.instance }}
          description: Its /readyz gives the reasons.

      # A long backfill also has work waiting, but gets on with it.
      - alert: RtstreamStalled
        expr: |
          (max by (job) (rtstream_consumer_lag) > 0 or max by (job) (rtstream_series_pending) > 0)
          unless sum by (job) (increase(rtstream_update_seconds_count[5m])) > 0
          unless (
            sum by (job) (increase(rtstream_records_total{outcome="accepted"}[5m])) > 0
            and max by (job) (rtstream_consumer_lag) > 0
          )
        for: 5m
        labels:
          severity: critical
          audience: operations
        annotations:
          summary: Work is waiting, and the filter has done none for 5 minutes

      - alert: RtstreamSettingsDiffer
        expr: max by (job) (rtstream_settings_mismatch) == 1
        for: 15m
        labels:
          severity: warning
          audience: operations
        annotations:
          summary: The instances run with different settings

      - alert: RtstreamWebhookFailing
        expr: sum by (job) (increase(rtstream_webhook_attempts_total{outcome="failed"}[5m])) > 0
        for: 15m
        labels:
          severity: warning
          audience: operations
        annotations:
          summary: One of the daemon's own webhooks does not take its alerts

      - alert: RtstreamAlertDropped
        expr: sum by (job) (increase(rtstream_webhook_attempts_total{outcome="dropped"}[1h])) > 0
        labels:
          severity: critical
          audience: operations
        annotations:
          summary: A webhook refused an alert, which is not sent again
          description: The daemon's log names it, and /api/v1/alerts has it.

      - alert: RtstreamUnhealthy
        expr: rtstream_healthy == 0
        for: 2m
        labels:
          severity: critical
          audience: operations
        annotations:
          summary: rtstream has a fault that will not heal at {{ $labels.instance }}
          description: Its /healthz gives the cause.

      - alert: RtstreamDiskLow
        expr: rtstream_disk_low == 1
        labels:
          severity: critical
          audience: operations
        annotations:
          summary: rtstream refuses writes for lack of disk at {{ $labels.instance }}
