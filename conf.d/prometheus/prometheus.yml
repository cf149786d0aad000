# A whole configuration. To add to your own, take rule_files and the job.
global:
  evaluation_interval: 10s

rule_files:
  - instrument-rules.yml

scrape_configs:
  - job_name: collectd
    # No longer than collectd's Interval, or values are skipped.
    scrape_interval: 10s
    # Keeps collectd's host name in the label "instance".
    honor_labels: true
    # With collectd's time stamps, Prometheus would go on showing a failed
    # sensor's last value for five minutes.
    honor_timestamps: false
    static_configs:
      - targets: ["127.0.0.1:9103"]
    metric_relabel_configs:
      # A record from a kiln's logger would be stored as if it were from now.
      - source_labels: [__name__, type]
        regex: collectd_instrument_.+;logged_.+
        action: drop
