# For /etc/grafana/provisioning/dashboards/. Copy the dashboards to the path.
apiVersion: 1
providers:
  - name: collectd-instrument
    folder: Instruments
    type: file
    options:
      path: /var/lib/grafana/dashboards/collectd-instrument
