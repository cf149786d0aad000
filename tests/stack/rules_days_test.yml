# As rules_test.yml, for what takes days: one value in ten minutes.
rule_files:
  - ../../conf.d/prometheus/instrument-rules.yml
evaluation_interval: 10m

tests:
  - name: over-temperature outlasts a silent instrument for more than a day
    interval: 10m
    input_series:
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="up"}', values: 1 1 0x160}
      - {series: 'collectd_instrument_temperature{instance="h", instrument="k", type="measured"}', values: 1310 1310}
    alert_rule_test:
      - eval_time: 26h
        alertname: InstrumentOverTemperature
        exp_alerts:
          - exp_labels: {instance: h, instrument: k, type: measured, severity: critical}
            exp_annotations: {summary: "k on h last read 1310 °C"}

  - name: when collectd stops, the alarm is held beyond a day
    interval: 10m
    input_series:
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="up"}', values: 1 1 stale}
      - {series: 'collectd_instrument_temperature{instance="h", instrument="k", type="measured"}', values: 1310 1310 stale}
    alert_rule_test:
      - {eval_time: 20m, alertname: InstrumentUnreported}
      - eval_time: 30m
        alertname: InstrumentUnreported
        exp_alerts:
          - exp_labels: {instance: h, instrument: k, type: up, severity: critical}
            exp_annotations: {summary: "collectd on h has stopped reporting k"}
      - eval_time: 26h
        alertname: InstrumentOverTemperature
        exp_alerts:
          - exp_labels: {instance: h, instrument: k, type: measured, severity: critical}
            exp_annotations: {summary: "k on h last read 1310 °C"}
      - eval_time: 26h
        alertname: InstrumentUnreported
        exp_alerts:
          - exp_labels: {instance: h, instrument: k, type: up, severity: critical}
            exp_annotations: {summary: "collectd on h has stopped reporting k"}

  - name: an instrument is forgotten a day after its host has gone on without it
    interval: 10m
    input_series:
      - {series: 'collectd_instrument_bool{instance="h", instrument="other", type="up"}', values: 1x150}
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="up"}', values: 1 1 stale}
      - {series: 'collectd_instrument_count{instance="h", instrument="k", type="alarms"}', values: 1 1 stale}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 23h
        exp_samples:
          - {labels: '{alertname="InstrumentAlarm"}', value: 1}
          - {labels: '{alertname="InstrumentUnreported"}', value: 1}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 25h
