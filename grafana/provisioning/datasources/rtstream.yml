# The hosts are those of deploy/compose.yaml. The dashboards find the data sources by uid.
apiVersion: 1
datasources:
  - name: rtstream
    uid: rtstream
    type: yesoreyeram-infinity-datasource
    url: http://rtstream:8080
    jsonData:
      allowedHosts: ["http://rtstream:8080"]
      # Under service.closed-reads, set this variable to bearerToken, and the next to a token.
      auth_method: $GRAFANA_AUTH_METHOD
    secureJsonData: {bearerToken: $GRAFANA_TOKEN}

  - name: Prometheus
    uid: prometheus
    type: prometheus
    access: proxy
    url: http://prometheus:9090
    isDefault: true
    jsonData:
      timeInterval: 15s
