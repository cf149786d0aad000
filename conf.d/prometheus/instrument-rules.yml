# The labels: instance is collectd's host, instrument the name of the Instrument
# block (or bus_NAME), and type the point.
#
# Only a good reading ends an alert. A series ends when its sensor fails or its
# host stops, and an alert on it would resolve. So the alerts look at recorded
# series, which hold their last value by reading their own past.
groups:
  - name: instrument
    rules:
      # Every instrument that collectd has listed. One is forgotten, with all
      # that is held for it, when its host has been reporting without it and it
      # was last listed a day ago. A silent host is never forgotten: put one that
      # has gone for good in place of "retired-host".
      - record: instrument:up:last_known
        expr: |
          last_over_time(collectd_instrument_bool{type="up", instance!~"retired-host"}[1d])
          or
          last_over_time(instrument:up:last_known{instance!~"retired-host"}[1d])
            unless on (instance) (
              collectd_instrument_bool{type="up"}
              and on (instance) collectd_instrument_bool{type="up"} offset 10m)

      # It has answered for ten minutes, so it has published all that it has.
      - record: instrument:up:steady
        expr: |
          min_over_time(collectd_instrument_bool{type="up"}[10m]) == 1
            and collectd_instrument_bool{type="up"}
            and collectd_instrument_bool{type="up"} offset 10m

      - record: instrument:conditions:last_known
        expr: |
          collectd_instrument_count{type=~"alarms|faults"}
          or
          last_over_time(instrument:conditions:last_known[1d])
            and on (instance, instrument) instrument:up:last_known

      # Under the point's own name. Bad stays until good. An Ht's setpoint is
      # absent whenever it is off, which is good. Some points publish no quality
      # while they are good.
      - record: instrument:quality:now
        expr: |
          label_replace(
            (collectd_instrument_gauge{type=~"(final_|logged_)?setpoint_quality"} == 3) * 0
            or collectd_instrument_gauge{type=~".+_quality"},
            "type", "$1", "type", "(.+)_quality")
      - record: instrument:quality:last_known
        expr: |
          instrument:quality:now == 0
          or
          last_over_time(instrument:quality:last_known[1d]) == 2 and instrument:quality:now
          or
          instrument:quality:now
          or
          last_over_time(instrument:quality:last_known[1d]) * 0
            and on (instance, instrument) instrument:up:steady
          or
          last_over_time(instrument:quality:last_known[1d])
            and on (instance, instrument) instrument:up:last_known

      # These checks have a series only once they have failed.
      - record: instrument:check:last_known
        expr: |
          collectd_instrument_bool{type=~"model_ok|word_order_ok"}
          or
          last_over_time(instrument:check:last_known[1d]) * 0 + 1
            and on (instance, instrument) instrument:up:steady
          or
          last_over_time(instrument:check:last_known[1d])
            and on (instance, instrument) instrument:up:last_known

      # Every measurement, of any name and any model: for limits of your own.
      - record: instrument:value:last_good
        expr: |
          max without () (
            {__name__=~"collectd_instrument_.+", __name__!~".+_(bool|response_time|total)",
             type!~".+_quality|logged_.+|alarms|faults|model_.+"} > -Inf)
            unless instrument:quality:now > 0
          or
          last_over_time(instrument:value:last_good[1d])
            and on (instance, instrument) instrument:up:last_known

      # For upper limits: an uncertain value counts if it is higher.
      - record: instrument:temperature:last_good
        expr: |
          collectd_instrument_temperature{type!~".*setpoint[0-9]*|ambient|logged_.+"} > -Inf
            unless (instrument:quality:now > 0 and last_over_time(instrument:temperature:last_good[1d]))
          or
          collectd_instrument_temperature > last_over_time(instrument:temperature:last_good[1d])
          or
          last_over_time(instrument:temperature:last_good[1d])
            and on (instance, instrument) instrument:up:last_known

      # If a detector has no point of that name, it is the one that has a quality.
      - record: instrument:refrigerant:last_good
        expr: |
          instrument:value:last_good{type="refrigerant"}
          or
          instrument:value:last_good{type!="refrigerant_adc"} and instrument:quality:now
            and on (instance, instrument) collectd_instrument_count{type="model_il-rg-1"}
            unless on (instance, instrument) instrument:quality:now{type="refrigerant"}
          or
          last_over_time(instrument:refrigerant:last_good[1d])
            and on (instance, instrument) instrument:up:last_known

      # A detector whose sensor has failed can raise an alarm, but not end one.
      - record: instrument:gas_alarm:last_good
        expr: |
          collectd_instrument_bool{type=~"alarm[12]"} == 1
          or
          collectd_instrument_bool{type=~"alarm[12]"} == 0
            unless on (instance, instrument) last_over_time(collectd_instrument_bool{type="healthy"}[10m]) == 0
          or
          last_over_time(instrument:gas_alarm:last_good[1d]) * 0
            and on (instance, instrument) collectd_instrument_count{type="alarms"} == 0
            and on (instance, instrument) instrument:up:steady
          or
          last_over_time(instrument:gas_alarm:last_good[1d])
            and on (instance, instrument) instrument:up:last_known

      - record: instrument:system_error:last_good
        expr: |
          collectd_instrument_bool{type="system_error"} >= 0
          or
          last_over_time(instrument:system_error:last_good[1d]) * 0
            and on (instance, instrument) collectd_instrument_count{type="alarms"} == 0
            and on (instance, instrument) instrument:up:steady
          or
          last_over_time(instrument:system_error:last_good[1d])
            and on (instance, instrument) instrument:up:last_known

      # These two need no names, so they serve every profile.
      - alert: InstrumentAlarm
        expr: instrument:conditions:last_known{type="alarms"} > 0
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instrument }} on {{ $labels.instance }} has an alarm; see instrumentctl status"

      - alert: InstrumentFault
        expr: instrument:conditions:last_known{type="faults"} > 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instrument }} on {{ $labels.instance }} has a fault; see instrumentctl status"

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

      - alert: InstrumentSensorFault
        expr: instrument:quality:last_known == 2
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instrument }} on {{ $labels.instance }} reports a fault of {{ $labels.type }}"

      # Uncertain or absent. It stays if the value then turns bad.
      - alert: InstrumentValueDoubtful
        expr: |
          instrument:quality:last_known > 0 != 2
          or
          instrument:quality:last_known == 2
            and on (instance, instrument, type) ALERTS{alertname="InstrumentValueDoubtful", alertstate="firing"}
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instrument }} on {{ $labels.instance }} has no sure value for {{ $labels.type }}"

      - alert: InstrumentSystemError
        expr: instrument:system_error:last_good > 0
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instrument }} on {{ $labels.instance }} reports an internal fault"

      - alert: InstrumentMisconfigured
        expr: instrument:check:last_known == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instrument }} on {{ $labels.instance }} fails the check {{ $labels.type }}; see collectd's log"

      # For kilns that are off at night, add {instrument!~"kiln.*"}.
      - alert: InstrumentDown
        expr: instrument:up:last_known == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instrument }} on {{ $labels.instance }} does not answer"

      # Also for a day after an instrument is removed or renamed.
      - alert: InstrumentUnreported
        expr: instrument:up:last_known unless collectd_instrument_bool{type="up"}
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "collectd on {{ $labels.instance }} has stopped reporting {{ $labels.instrument }}"

      # The second part keeps it firing while the host is silent.
      - alert: InstrumentBusOverloaded
        expr: |
          avg_over_time(collectd_instrument_percent{type="load", instrument=~"bus_.+"}[5m]) > 90
            and on (instance, instrument) increase(collectd_instrument_derive_total{type="missed_periods"}[5m]) > 0
          or
          max without (alertname, alertstate, severity) (ALERTS{alertname="InstrumentBusOverloaded", alertstate="firing"})
            and on (instance) (instrument:up:last_known unless on (instance) collectd_instrument_bool{type="up"})
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instrument }} on {{ $labels.instance }} is full and skips polls; raise Interval or Baudrate"
