# For /etc/grafana/provisioning/datasources/, unless you have such a source.
apiVersion: 1
datasources:
  - name: Instruments
    type: prometheus
    access: proxy
    url: http://127.0.0.1:9090 # VictoriaMetrics: port 8428
    jsonData:
      timeInterval: 10s # collectd's Interval
