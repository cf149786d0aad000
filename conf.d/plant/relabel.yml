# Gives the instruments' series the names and labels that write_prometheus would,
# so that the same dashboards work. Other plugins' series stay as they come.
- if: '{plugin="instrument"}'
  source_labels: [type]
  target_label: __name__
  replacement: collectd_instrument_$1
- if: '{plugin="instrument", type=~"derive|counter|errors|total_.+"}'
  source_labels: [__name__]
  target_label: __name__
  replacement: ${1}_total
- if: '{plugin="instrument", type="duration"}'
  target_label: __name__
  replacement: collectd_instrument_duration_seconds
- if: '{plugin="instrument"}'
  source_labels: [host]
  target_label: instance
- if: '{plugin="instrument"}'
  source_labels: [plugin_instance]
  target_label: instrument
- if: '{plugin="instrument"}'
  source_labels: [type_instance]
  target_label: type
- if: '{plugin="instrument"}'
  action: labelkeep
  regex: __name__|instance|instrument|type
