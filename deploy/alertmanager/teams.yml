# In place of alertmanager.yml, with the same routes; it needs Alertmanager 0.28 or later. In each
# channel, make a workflow that posts when a webhook request is received, and put its URL here.
templates: [messages.tmpl]

route:
  receiver: operations
  group_by: [alertname]
  group_wait: 30s
  group_interval: 5m
  repeat_interval: 12h
  routes:
    - receiver: epidemiology
      matchers: ['audience="epidemiology"']
      group_by: [alertname, region, disease]
      repeat_interval: 4d

receivers:
  - name: epidemiology
    msteamsv2_configs:
      - webhook_url: https://example.org/epidemiology-workflow
        send_resolved: true
        title: '{{ template "rtstream.subject" . }}'
        text: '{{ template "rtstream.text" . }}'
  - name: operations
    msteamsv2_configs:
      - webhook_url: https://example.org/operations-workflow
        send_resolved: true
        title: '{{ template "rtstream.subject" . }}'
        text: '{{ template "rtstream.text" . }}'
