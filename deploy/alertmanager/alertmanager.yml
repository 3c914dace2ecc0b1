route:
  receiver: operations
  group_by: [alertname]
  group_wait: 30s
  group_interval: 5m
  repeat_interval: 12h
  routes:
    # A group for each series, so that one region's alert does not repeat the others'.
    - receiver: epidemiology
      matchers: ['audience="epidemiology"']
      group_by: [alertname, region, disease]
      # Alertmanager forgets what it has sent after 5 days, unless --data.retention is raised.
      repeat_interval: 4d

# Put your own addresses here.
receivers:
  - name: epidemiology
    webhook_configs:
      - url: http://localhost:5001/epidemiology
        send_resolved: true
  - name: operations
    webhook_configs:
      - url: http://localhost:5001/operations
        send_resolved: true
