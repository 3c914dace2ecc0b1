apiVersion: 1
providers:
  - name: rtstream
    folder: rtstream
    type: file
    options:
      path: /etc/grafana/dashboards
