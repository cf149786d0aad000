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

  - name: no alert resolves while its host is silent, and each does with a good reading
    interval: 1m
    input_series:
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="up"}', values: 1x19 stale _x38 1x9}
      - {series: 'collectd_instrument_bool{instance="h", instrument="off", type="up"}', values: 0x19 stale _x38 1x9}
      - {series: 'collectd_instrument_count{instance="h", instrument="k", type="alarms"}', values: 2x19 stale _x38 0x9}
      - {series: 'collectd_instrument_count{instance="h", instrument="k", type="faults"}', values: 1x19 stale _x38 0x9}
      - {series: 'collectd_instrument_temperature{instance="h", instrument="k", type="measured"}', values: 1310x19 stale _x38 900x9}
      - {series: 'collectd_instrument_gauge{instance="h", instrument="k", type="refrigerant"}', values: 900x19 stale _x38 50x9}
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="alarm1"}', values: 1x19 stale _x38 0x9}
      - {series: 'collectd_instrument_gauge{instance="h", instrument="k", type="a_quality"}', values: 2x19 stale _x38 0x9}
      - {series: 'collectd_instrument_gauge{instance="h", instrument="k", type="b_quality"}', values: 1x19 stale _x38 0x9}
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="system_error"}', values: 1x19 stale _x38 0x9}
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="model_ok"}', values: 0x19 stale _x38 1x9}
      - {series: 'collectd_instrument_percent{instance="h", instrument="bus_a", type="load"}', values: 100x19 stale _x38 10x9}
      - {series: 'collectd_instrument_derive_total{instance="h", instrument="bus_a", type="missed_periods"}', values: 0+6x19 stale _x38 0x9}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 19m
        exp_samples:
          - {labels: '{alertname="InstrumentAlarm"}', value: 1}
          - {labels: '{alertname="InstrumentFault"}', value: 1}
          - {labels: '{alertname="InstrumentOverTemperature"}', value: 1}
          - {labels: '{alertname="InstrumentRefrigerantHigh"}', value: 1}
          - {labels: '{alertname="InstrumentGasAlarm"}', value: 1}
          - {labels: '{alertname="InstrumentSensorFault"}', value: 1}
          - {labels: '{alertname="InstrumentValueDoubtful"}', value: 1}
          - {labels: '{alertname="InstrumentSystemError"}', value: 1}
          - {labels: '{alertname="InstrumentMisconfigured"}', value: 1}
          - {labels: '{alertname="InstrumentDown"}', value: 1}
          - {labels: '{alertname="InstrumentBusOverloaded"}', value: 1}
      - expr: count by (alertname) (ALERTS{alertstate="firing", alertname!="InstrumentUnreported"})
        eval_time: 55m
        exp_samples:
          - {labels: '{alertname="InstrumentAlarm"}', value: 1}
          - {labels: '{alertname="InstrumentFault"}', value: 1}
          - {labels: '{alertname="InstrumentOverTemperature"}', value: 1}
          - {labels: '{alertname="InstrumentRefrigerantHigh"}', value: 1}
          - {labels: '{alertname="InstrumentGasAlarm"}', value: 1}
          - {labels: '{alertname="InstrumentSensorFault"}', value: 1}
          - {labels: '{alertname="InstrumentValueDoubtful"}', value: 1}
          - {labels: '{alertname="InstrumentSystemError"}', value: 1}
          - {labels: '{alertname="InstrumentMisconfigured"}', value: 1}
          - {labels: '{alertname="InstrumentDown"}', value: 1}
          - {labels: '{alertname="InstrumentBusOverloaded"}', value: 1}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 62m

  - name: renamed points outlast their sensors, and a setpoint is no measurement
    interval: 1m
    input_series:
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="up"}', values: 1x40}
      - {series: 'collectd_instrument_bool{instance="h", instrument="g", type="up"}', values: 1x40}
      - {series: 'collectd_instrument_count{instance="h", instrument="g", type="model_il-rg-1"}', values: 1x40}
      - {series: 'collectd_instrument_temperature{instance="h", instrument="k", type="chamber"}', values: 1310 1310 stale _x27 900x9}
      - {series: 'collectd_instrument_temperature{instance="h", instrument="k", type="setpoint"}', values: 1320x40}
      - {series: 'collectd_instrument_gauge{instance="h", instrument="g", type="r134a"}', values: 900 900 stale _x27 50x9}
      - {series: 'collectd_instrument_gauge{instance="h", instrument="g", type="r134a_quality"}', values: 0 0 2x27 0x9}
      - {series: 'collectd_instrument_gauge{instance="h", instrument="g", type="lux"}', values: 4000x40}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 29m
        exp_samples:
          - {labels: '{alertname="InstrumentOverTemperature"}', value: 1}
          - {labels: '{alertname="InstrumentRefrigerantHigh"}', value: 1}
          - {labels: '{alertname="InstrumentSensorFault"}', value: 1}
      - expr: sum(instrument:value:last_good{type="chamber"})
        eval_time: 29m
        exp_samples: [{labels: '{}', value: 1310}]
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 30m

  - name: an uncertain value can raise over-temperature, but not end it
    interval: 1m
    input_series:
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="up"}', values: 1x10}
      - {series: 'collectd_instrument_temperature{instance="h", instrument="k", type="measured"}', values: 1200 1310 1310 20 20 900}
      - {series: 'collectd_instrument_gauge{instance="h", instrument="k", type="measured_quality"}', values: 0 1 1 1 1 0}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 4m
        exp_samples:
          - {labels: '{alertname="InstrumentOverTemperature"}', value: 1}
      - expr: sum(instrument:value:last_good)
        eval_time: 4m
        exp_samples: [{labels: '{}', value: 1200}]
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 5m

  - name: one kind of doubt does not end another
    interval: 1m
    input_series:
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="up"}', values: 1x20}
      - {series: 'collectd_instrument_gauge{instance="h", instrument="k", type="measured_quality"}', values: 1x6 2 2 3 1 0}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 6m
        exp_samples:
          - {labels: '{alertname="InstrumentValueDoubtful"}', value: 1}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="InstrumentValueDoubtful"}', value: 1}
          - {labels: '{alertname="InstrumentSensorFault"}', value: 1}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 11m

  - name: what a restarted collectd has no need to publish ends once the instrument has answered for a while
    interval: 1m
    input_series:
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="up"}', values: 1x9 stale _x9 1x19 0x9}
      - {series: 'collectd_instrument_count{instance="h", instrument="k", type="alarms"}', values: 1x9 stale _x9 0x29}
      - {series: 'collectd_instrument_gauge{instance="h", instrument="k", type="light_quality"}', values: 2x9 stale}
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="model_ok"}', values: 0x9 stale}
      - {series: 'collectd_instrument_bool{instance="h", instrument="k", type="alarm1"}', values: 1x9 stale}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 25m
        exp_samples:
          - {labels: '{alertname="InstrumentSensorFault"}', value: 1}
          - {labels: '{alertname="InstrumentMisconfigured"}', value: 1}
          - {labels: '{alertname="InstrumentGasAlarm"}', value: 1}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 35m
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 45m
        exp_samples:
          - {labels: '{alertname="InstrumentDown"}', value: 1}

  - name: a retired host is forgotten
    interval: 1m
    input_series:
      - {series: 'collectd_instrument_bool{instance="retired-host", instrument="k", type="up"}', values: 1 1 stale}
      - {series: 'collectd_instrument_count{instance="retired-host", instrument="k", type="alarms"}', values: 1 1 stale}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 1m
        exp_samples:
          - {labels: '{alertname="InstrumentAlarm"}', value: 1}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 5m
