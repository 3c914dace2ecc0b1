# In place of alertmanager.yml, with the same routes. Put your own server and addresses here.
global:
  smtp_smarthost: mail.example.org:587
  smtp_from: rtstream@example.org
  smtp_require_tls: true
  # smtp_auth_username: rtstream
  # smtp_auth_password_file: /etc/alertmanager/smtp-password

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
    email_configs:
      - &message
        to: epidemiology@example.org
        send_resolved: true
        headers: {Subject: '{{ template "rtstream.subject" . }}'}
        text: '{{ template "rtstream.text" . }}'
        html: ""
  - name: operations
    email_configs:
      - <<: *message
        to: operations@example.org
