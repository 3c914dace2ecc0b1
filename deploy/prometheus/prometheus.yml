# The hosts are those of compose.yaml. The rules and the dashboards expect the job's name.
global:
  scrape_interval: 15s
  evaluation_interval: 15s
  external_labels:
    # Where people reach the page, for the links in alerts.
    page_url: http://localhost:8080

rule_files:
  - rules.yml

alerting:
  alertmanagers:
    - static_configs:
        - targets: ["alertmanager:9093"]

scrape_configs:
  - job_name: rtstream
    # With service.closed-reads, give a token that has no region prefix:
    # authorization: {credentials_file: /etc/prometheus/rtstream-token}
    static_configs:
      - targets: ["rtstream:8080"]
