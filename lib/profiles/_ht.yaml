# What all four Ht controllers have in common. Ranges are in wire units.
format: 1
vendor: ht
limits: {read: 32, write: 1}
read_holes: true
undefined: -32000
write_functions: single
gap_ms: 50
faults:
  -22001: {meaning: the sensor has failed}
  -32000: {meaning: "the controller has no such register; is Model right?", quality: absent, severity: warning}
codes:
  switch: {0: off, 1: on}
  zero_off: {0: off}
  sides: {0: both, 1: high, 2: low}
  algorithm: {0: pid, 1: dual-pid}
  fallback: {0: off, 1: setpoint1}
  alarm_mode: {0: off, 1: absolute, 2: relative}
  hardware: {0: none, 1: ssd, 2: relay}
  # The thermocouple input's meaning, then the process input's.
  sensor: {0: none, 1: j/0-20ma, 2: k/4-20ma, 3: t/0-5v, 4: n/1-5v, 5: e/0-10v, 6: r, 7: s, 8: b, 9: c, 10: d, 11: rtd}
defaults: {class: setting, encoding: int16}
points:
  - {name: firmware, address: 0, writable: false, mnemonic: SoFt, description: Firmware version}
  - {name: input_kind, address: 1, writable: false, codes: {0: temperature, 1: process}, description: Kind of measuring input fitted}
  - {name: option_hardware, address: 2, writable: false, codes: {0: none, 1: communication}, description: What the universal slot holds}
  - {class: live, points: [
      {name: system_error, address: 10, type: bool, description: Internal fault,
       alarm: {meaning: the controller reports a fault in its memory or converter, severity: failure}},
      {name: measured, address: 20, scale: dec1, unit: °C, type: temperature, description: Measured value,
       invalid_if: system_error, range: [-4990, 24990], outside: {meaning: it is taken for a fault code, quality: bad},
       faults: {-22000: {meaning: no sensor is set, quality: absent, severity: warning}}},
      {name: setpoint, address: 21, scale: dec1, unit: °C, type: temperature, description: Setpoint in force,
       range: [-4990, 24990], outside: {meaning: it is taken for a fault code, quality: bad},
       faults: {-22000: {meaning: the setpoint is off, quality: absent, severity: none}}},
      {name: ambient, address: 22, scale: 0.1, unit: °C, type: temperature, description: Temperature around the controller,
       invalid_if: system_error, range: [-4990, 24990], outside: {meaning: it is taken for a fault code, quality: bad}},
      {name: output1, address: 23, unit: "%", type: percent, range: [0, 100], derived_from: measured, description: Power of output 1,
       outside: "if this controller sends tenths of a percent, set Scale 0.1 for the point"},
      {name: output2, address: 24, range: [-100, 100], derived_from: measured, description: "Output 2: 0 or 1, or cooling power from 0 to -100 %",
       outside: "if this controller sends tenths of a percent, set Scale 0.1 for the point"},
      {name: alarm, address: 25, type: bool, derived_from: measured, description: Alarm output,
       alarm: {meaning: the alarm output is on, severity: warning}}]}
  - {name: setpoint1, address: 100, scale: dec1, unit: °C, type: temperature, range: [setpoint_low, setpoint_high], drives: setpoint, description: Constant setpoint}
  - {name: pid1a_proportional, address: 110, scale: dec1, unit: °C, range: [10, 24990], mnemonic: Pb1A, description: "Proportional band, first set"}
  - {name: pid1a_integral, address: 111, scale: 0.1, unit: min, range: [0, 999], codes: zero_off, mnemonic: It1A, description: "Integral time, first set"}
  - {name: pid1a_derivative, address: 112, scale: 0.01, unit: min, range: [0, 999], codes: zero_off, mnemonic: dE1A, description: "Derivative time, first set"}
  - {name: pid1b_proportional, address: 113, scale: dec1, unit: °C, range: [10, 24990], mnemonic: Pb1b, description: "Proportional band, second set"}
  - {name: pid1b_integral, address: 114, scale: 0.1, unit: min, range: [0, 999], codes: zero_off, mnemonic: It1b, description: "Integral time, second set"}
  - {name: pid1b_derivative, address: 115, scale: 0.01, unit: min, range: [0, 999], codes: zero_off, mnemonic: dE1b, description: "Derivative time, second set"}
  - {name: heating_hysteresis, address: 116, scale: dec1, unit: °C, range: [10, 2490], mnemonic: hYS1, description: Hysteresis of on/off heating}
  - {name: sensor, address: 200, codes: sensor, mnemonic: Sen1, description: Sensor or signal on the input,
     range_if: {point: input_kind, equals: 1, range: [0, 5]}}
  - {name: decimals, address: 201, range: [0, 3], mnemonic: dEC1, description: Decimals shown; at most 1 on a temperature input,
     range_if: {point: input_kind, equals: 0, range: [0, 1]}}
  - {name: input_offset, address: 202, scale: dec1, unit: °C, range: [-9990, 9990], mnemonic: CAL1, description: Correction added to the measurement}
commands:
  - {name: echo, request: [0x08, 0x0A, 0x14, 0x1E, 0x28], harmless: true, description: Ask the controller to send four bytes back}
