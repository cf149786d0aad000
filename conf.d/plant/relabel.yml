# Gives the instruments' series the names and labels that write_prometheus would,
# so that the same dashboards work. The plugin name is `modbus` for the values of
# stock <Data> blocks. Other plugins' series stay as they come.
- if: '{plugin=~"instrument|modbus"}'
  source_labels: [plugin, type]
  separator: _
  target_label: __name__
  replacement: collectd_$1
- if: '{plugin=~"instrument|modbus", type=~"derive|counter|errors|total_.+"}'
  source_labels: [__name__]
  target_label: __name__
  replacement: ${1}_total
- if: '{plugin=~"instrument|modbus", type="duration"}'
  source_labels: [__name__]
  target_label: __name__
  replacement: ${1}_seconds
- if: '{plugin=~"instrument|modbus"}'
  source_labels: [host]
  target_label: instance
- if: '{plugin="instrument"}'
  source_labels: [plugin_instance]
  target_label: instrument
- if: '{plugin="modbus"}'
  source_labels: [plugin_instance]
  target_label: modbus
- if: '{plugin=~"instrument|modbus"}'
  source_labels: [type_instance]
  target_label: type
- if: '{plugin=~"instrument|modbus"}'
  action: labelkeep
  regex: __name__|instance|instrument|modbus|type
