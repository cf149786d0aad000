# The labels: instance is collectd's host, instrument the name of the Instrument
# block (or bus_NAME), and type the point.
groups:
  - name: instrument-process
    rules:
      # A bad value is left out, and an alert on a series that ends resolves. So
      # the alerts below look at the last good value. It is held until there is
      # a new one, or until collectd has not listed the instrument for a day.
      - record: instrument:temperature:last_good
        expr: |
          collectd_instrument_temperature{type="measured"} > -Inf
          or
          last_over_time(instrument:temperature:last_good[1d])
            and on (instance, instrument) last_over_time(collectd_instrument_bool{type="up"}[1d])

      - record: instrument:refrigerant:last_good
        expr: |
          collectd_instrument_gauge{type="refrigerant"} > -Inf
          or
          last_over_time(instrument:refrigerant:last_good[1d])
            and on (instance, instrument) last_over_time(collectd_instrument_bool{type="up"}[1d])

      # A detector whose sensor has failed can raise an alarm, but not end one.
      - record: instrument:gas_alarm:last_good
        expr: |
          collectd_instrument_bool{type=~"alarm[12]"} == 1
          or
          collectd_instrument_bool{type=~"alarm[12]"} == 0
            unless on (instance, instrument) last_over_time(collectd_instrument_bool{type="healthy"}[10m]) == 0
          or
          last_over_time(instrument:gas_alarm:last_good[1d])
            and on (instance, instrument) last_over_time(collectd_instrument_bool{type="up"}[1d])

      - alert: InstrumentOverTemperature
        expr: instrument:temperature:last_good > 1300
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instrument }} on {{ $labels.instance }} last read {{ $value }} °C"

      - alert: InstrumentRefrigerantHigh
        expr: instrument:refrigerant:last_good > 300
        for: 30s
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instrument }} on {{ $labels.instance }} last read {{ $value }} ppm"

      - alert: InstrumentGasAlarm
        expr: instrument:gas_alarm:last_good == 1
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instrument }} on {{ $labels.instance }} has raised {{ $labels.type }}"

  - name: instrument-health
    rules:
      - alert: InstrumentSensorFault
        expr: label_replace(collectd_instrument_gauge{type=~".+_quality"} == 2, "type", "$1", "type", "(.+)_quality")
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instrument }} on {{ $labels.instance }} reports a fault of {{ $labels.type }}"

      # Uncertain or absent. An Ht's setpoint is absent whenever it is off.
      - alert: InstrumentValueDoubtful
        expr: |
          label_replace(
            collectd_instrument_gauge{type=~".+_quality"} == 1
            or collectd_instrument_gauge{type=~".+_quality", type!~"(final_|logged_)?setpoint_quality"} == 3,
            "type", "$1", "type", "(.+)_quality")
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instrument }} on {{ $labels.instance }} has no sure value for {{ $labels.type }}"

      - alert: InstrumentSystemError
        expr: collectd_instrument_bool{type="system_error"} == 1
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instrument }} on {{ $labels.instance }} reports an internal fault"

      - alert: InstrumentMisconfigured
        expr: collectd_instrument_bool{type=~"model_ok|word_order_ok"} == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instrument }} on {{ $labels.instance }} fails the check {{ $labels.type }}; see collectd's log"

      # For kilns that are off at night, add instrument!~"kiln.*".
      - alert: InstrumentDown
        expr: collectd_instrument_bool{type="up"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instrument }} on {{ $labels.instance }} does not answer"

      # Also for a day after an instrument is removed or renamed.
      - alert: InstrumentUnreported
        expr: last_over_time(collectd_instrument_bool{type="up"}[1d]) unless collectd_instrument_bool{type="up"}
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "collectd on {{ $labels.instance }} has stopped reporting {{ $labels.instrument }}"

      - alert: InstrumentBusOverloaded
        expr: |
          avg_over_time(collectd_instrument_percent{type="load", instrument=~"bus_.+"}[5m]) > 90
          and on (instance, instrument)
          increase(collectd_instrument_derive_total{type="missed_periods"}[5m]) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instrument }} on {{ $labels.instance }} is full and skips polls; raise Interval or Baudrate"
