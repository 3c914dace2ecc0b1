# The hosts are those of deploy/compose.yaml. The dashboards find the data sources by uid.
apiVersion: 1
datasources:
  - name: rtstream
    uid: rtstream
    type: yesoreyeram-infinity-datasource
    url: http://rtstream:8080
    jsonData:
      allowedHosts: ["http://rtstream:8080"]
      # With service.closed-reads, also give a token:
      # auth_method: bearerToken
    # secureJsonData: {bearerToken: $GRAFANA_TOKEN}

  - name: Prometheus
    uid: prometheus
    type: prometheus
    access: proxy
    url: http://prometheus:9090
    isDefault: true
    jsonData:
      timeInterval: 15s
