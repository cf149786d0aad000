# A profile in format 1, which every later version must go on reading.
format: 1
description: The keys of release 1.0.0 that need no vendor
include: _every-limit
read_holes: false
undefined: -32000
write_functions: both
gap_ms: 1
baudrate: 9600
parity: none
faults: {32767: {meaning: over range, quality: bad, severity: failure}}
codes: {switch: {0: off, 1: on}}
defaults: {table: holding}
checks: [{address: 0, equals: 7}, {table: input, address: 16, count: 2, expect: present}, {address: 99, expect: absent}]
points:
  - {name: healthy, address: 1, bit: 0}
  - {name: tripped, address: 1, byte: high, bit: 1, alarm: {meaning: it has tripped, severity: warning}}
  - {name: level, address: 2, encoding: int16, scale: 0.1, shift: -3, unit: °C, type: temperature, mnemonic: LEV,
     range: [-500, 1500], outside: look at the probe, valid_if: healthy, quality: true, description: The level,
     faults: {-9999: {meaning: no probe, quality: absent, severity: none}}}
  - {name: energy, address: 3, encoding: uint32, order: low-first, wraps: 100000}
  - {name: flow, address: 30, encoding: float32, optional: true, twin: flow_long}
  - {name: flow_long, address: 5, encoding: float64, order: high-first-swapped, optional: true}
  - {name: running_time, address: 9, encoding: hours-minutes, type: duration}
  - {class: setting, group: control, points: [
      {name: ceiling, address: 11, range: [0, 1000]},
      {name: target, address: 12, range: [0, ceiling], drives: level},
      {name: address, address: 13, range: [1, 247], communication: true},
      {name: patience, address: 14, drifts: true, writable: false}]}
  - {name: feed, class: input, address: 15, refresh: patience}
  - {name: fan, table: coil, address: 0, codes: switch, writable: true, write_as: fan_order}
  - {name: fan_order, class: input, table: coil, address: 1}
  - {name: password, class: secret, address: 20}
  - {name: restart, class: command, address: 21, range: [1, 3]}
  - {table: input, address: 16, each: [left, right], index: s, stride: 2, points: [{part: _every-zone, address: 0}]}
commands:
  - {name: echo, request: [8, 0, 0, 1, 2], reply: echo, harmless: true, description: Send two bytes back}
  - {name: move, request: [0x42], argument: [1, 247], moves: true}
