# For `promtool test rules`. One value a minute. A series ends with "stale" under
# our scrape configuration, and just stops where time stamps are kept.
rule_files:
  - ../../conf.d/prometheus/instrument-rules.yml
evaluation_interval: 1m

tests:
  - name: over-temperature outlasts a failed sensor, and ends with a good value
    interval: 1m
    input_series:
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="up"}', values: 1x130}
      - {series: 'collectd_instrument_temperature{instance="h", instrument="k", type="measured"}', values: 1300 1300 1310 1310 stale _x115 900x9}
    alert_rule_test:
      - {eval_time: 1m, alertname: InstrumentOverTemperature}
      - {eval_time: 2m, alertname: InstrumentOverTemperature}
      - eval_time: 3m
        alertname: InstrumentOverTemperature
        exp_alerts:
          - exp_labels: {instance: h, instrument: k, type: measured, severity: critical}
            exp_annotations: {summary: "k on h last read 1310 °C"}
      - eval_time: 119m
        alertname: InstrumentOverTemperature
        exp_alerts:
          - exp_labels: {instance: h, instrument: k, type: measured, severity: critical}
            exp_annotations: {summary: "k on h last read 1310 °C"}
      - {eval_time: 120m, alertname: InstrumentOverTemperature}

  - name: over-temperature outlasts a silent instrument for more than a day
    interval: 1m
    input_series:
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="up"}', values: 1 1 0x1600}
      - {series: 'collectd_instrument_temperature{instance="h", instrument="k", type="measured"}', values: 1310 1310}
    alert_rule_test:
      - eval_time: 26h
        alertname: InstrumentOverTemperature
        exp_alerts:
          - exp_labels: {instance: h, instrument: k, type: measured, severity: critical}
            exp_annotations: {summary: "k on h last read 1310 °C"}

  - name: a NaN is no good value
    interval: 1m
    input_series:
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="up"}', values: 1x20}
      - {series: 'collectd_instrument_temperature{instance="h", instrument="k", type="measured"}', values: 1310 NaN NaN NaN NaN}
    alert_rule_test:
      - eval_time: 4m
        alertname: InstrumentOverTemperature
        exp_alerts:
          - exp_labels: {instance: h, instrument: k, type: measured, severity: critical}
            exp_annotations: {summary: "k on h last read 1310 °C"}

  - name: when collectd stops, the alarm is held for a day
    interval: 1m
    input_series:
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="up"}', values: 1 1 stale}
      - {series: 'collectd_instrument_temperature{instance="h", instrument="k", type="measured"}', values: 1310 1310 stale}
    alert_rule_test:
      - {eval_time: 2m, alertname: InstrumentUnreported}
      - eval_time: 3m
        alertname: InstrumentUnreported
        exp_alerts:
          - exp_labels: {instance: h, instrument: k, type: up, severity: critical}
            exp_annotations: {summary: "collectd on h has stopped reporting k"}
      - eval_time: 23h
        alertname: InstrumentOverTemperature
        exp_alerts:
          - exp_labels: {instance: h, instrument: k, type: measured, severity: critical}
            exp_annotations: {summary: "k on h last read 1310 °C"}
      - {eval_time: 25h, alertname: InstrumentOverTemperature}
      - {eval_time: 25h, alertname: InstrumentUnreported}

  - name: a gas alarm outlasts a failed sensor that drops its alarm bit
    interval: 1m
    input_series:
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="up"}', values: 1x70}
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="healthy"}', values: 1 1 1 0x56 1x9}
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="alarm1"}', values: 0 1 1 0x66}
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="alarm2"}', values: 0x70}
      - {series: 'collectd_instrument_gauge{instance="h", instrument="k", type="refrigerant"}', values: 120 900 900 stale _x56 50x9}
    alert_rule_test:
      - {eval_time: 0m, alertname: InstrumentGasAlarm}
      - eval_time: 1m
        alertname: InstrumentGasAlarm
        exp_alerts:
          - exp_labels: {instance: h, instrument: k, type: alarm1, severity: critical}
            exp_annotations: {summary: "k on h has raised alarm1"}
      - eval_time: 59m
        alertname: InstrumentGasAlarm
        exp_alerts:
          - exp_labels: {instance: h, instrument: k, type: alarm1, severity: critical}
            exp_annotations: {summary: "k on h has raised alarm1"}
      - eval_time: 59m
        alertname: InstrumentRefrigerantHigh
        exp_alerts:
          - exp_labels: {instance: h, instrument: k, type: refrigerant, severity: warning}
            exp_annotations: {summary: "k on h last read 900 ppm"}
      - {eval_time: 60m, alertname: InstrumentGasAlarm}
      - {eval_time: 60m, alertname: InstrumentRefrigerantHigh}

  - name: a gas alarm outlasts a silent detector, and a kiln's alarm is none
    interval: 1m
    input_series:
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="up"}', values: 1 1 0x60}
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="healthy"}', values: 1 1 stale}
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="alarm1"}', values: 1 1 stale}
      - {series: 'collectd_instrument_bool{instance="h", instrument="kiln", type="alarm"}', values: 1x60}
    alert_rule_test:
      - eval_time: 60m
        alertname: InstrumentGasAlarm
        exp_alerts:
          - exp_labels: {instance: h, instrument: k, type: alarm1, severity: critical}
            exp_annotations: {summary: "k on h has raised alarm1"}

  - name: sensor faults and doubtful values
    interval: 1m
    input_series:
      - {series: 'collectd_instrument_gauge{instance="h", instrument="k", type="measured_quality"}', values: 0 2 2 0 1x6}
      - {series: 'collectd_instrument_gauge{instance="h", instrument="k", type="setpoint_quality"}', values: 3x10}
      - {series: 'collectd_instrument_gauge{instance="h", instrument="k", type="state"}', values: 2x10}
    alert_rule_test:
      - {eval_time: 1m, alertname: InstrumentSensorFault}
      - eval_time: 2m
        alertname: InstrumentSensorFault
        exp_alerts:
          - exp_labels: {instance: h, instrument: k, type: measured, severity: critical}
            exp_annotations: {summary: "k on h reports a fault of measured"}
      - {eval_time: 3m, alertname: InstrumentSensorFault}
      - {eval_time: 8m, alertname: InstrumentValueDoubtful}
      - eval_time: 9m
        alertname: InstrumentValueDoubtful
        exp_alerts:
          - exp_labels: {instance: h, instrument: k, type: measured, severity: warning}
            exp_annotations: {summary: "k on h has no sure value for measured"}

  - name: an internal fault and a wrong model
    interval: 1m
    input_series:
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="system_error"}', values: 0 1 0}
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="model_ok"}', values: 0x5 1}
    alert_rule_test:
      - eval_time: 1m
        alertname: InstrumentSystemError
        exp_alerts:
          - exp_labels: {instance: h, instrument: k, type: system_error, severity: critical}
            exp_annotations: {summary: "k on h reports an internal fault"}
      - {eval_time: 2m, alertname: InstrumentSystemError}
      - eval_time: 5m
        alertname: InstrumentMisconfigured
        exp_alerts:
          - exp_labels: {instance: h, instrument: k, type: model_ok, severity: warning}
            exp_annotations: {summary: "k on h fails the check model_ok; see collectd's log"}
      - {eval_time: 6m, alertname: InstrumentMisconfigured}

  - name: an instrument that is down for more than a moment
    interval: 1m
    input_series:
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="up"}', values: 1 0 1 0 0 1}
    alert_rule_test:
      - {eval_time: 1m, alertname: InstrumentDown}
      - eval_time: 4m
        alertname: InstrumentDown
        exp_alerts:
          - exp_labels: {instance: h, instrument: k, type: up, severity: critical}
            exp_annotations: {summary: "k on h does not answer"}
      - {eval_time: 4m, alertname: InstrumentUnreported}
      - {eval_time: 5m, alertname: InstrumentDown}

  - name: only a bus that is both full and behind is overloaded
    interval: 1m
    input_series:
      - {series: 'collectd_instrument_percent{instance="h", instrument="bus_a", type="load"}', values: 100x20}
      - {series: 'collectd_instrument_derive_total{instance="h", instrument="bus_a", type="missed_periods"}', values: 0+6x20}
      - {series: 'collectd_instrument_percent{instance="h", instrument="bus_full", type="load"}', values: 95x20}
      - {series: 'collectd_instrument_derive_total{instance="h", instrument="bus_full", type="missed_periods"}', values: 7x20}
      - {series: 'collectd_instrument_percent{instance="h", instrument="bus_late", type="load"}', values: 30x20}
      - {series: 'collectd_instrument_derive_total{instance="h", instrument="bus_late", type="missed_periods"}', values: 0+1x20}
    alert_rule_test:
      - {eval_time: 9m, alertname: InstrumentBusOverloaded}
      - eval_time: 15m
        alertname: InstrumentBusOverloaded
        exp_alerts:
          - exp_labels: {instance: h, instrument: bus_a, type: load, severity: warning}
            exp_annotations: {summary: "bus_a on h is full and skips polls; raise Interval or Baudrate"}
