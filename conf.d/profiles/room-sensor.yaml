# A plain Modbus instrument, made up as an example to copy. Name this folder
# with ProfileDir, then use Model "room-sensor". After each change, run
#   instrumentctl check room-sensor.yaml
format: 1
description: Room sensor with a fan relay
limits: {read: 16} # registers a request
baudrate: 19200    # factory settings, for a Bus that gives none
parity: even

points:
  # Addresses count from 0, as on the wire: a manual's 30001 is input register 0.
  - name: room
    description: Air temperature
    table: input
    address: 0
    encoding: int16
    scale: 0.1 # 207 on the wire is 20.7
    unit: °C
    type: temperature # from collectd's types.db
    faults: # wire values that are no measurement
      -32768: {meaning: the probe is missing}

  # The same keys fit on one line. A text with a comma or { } then needs quotes.
  - {name: humidity, table: input, address: 1, scale: 0.01, unit: "%", type: humidity}
  - {name: pressure, table: input, address: 2, encoding: float32, order: low-first, unit: hPa, type: pressure}
  - {name: fan_runtime, table: input, address: 4, encoding: uint32, unit: s, type: duration}

  # Bits 0 and 1 of one register, as window1 and window2.
  - {name: "window{n}", table: input, address: 6, bit: 0, count: 2, description: "Window {n} is open"}
  - {name: fan, table: coil, address: 0, description: The fan runs}

  # Settings can be written and backed up. A range is in wire units: 5 to 35 °C.
  - {name: fan_threshold, class: setting, address: 10, encoding: int16, scale: 0.1, unit: °C, range: [50, 350]}
  - {name: fan_mode, class: setting, address: 11, codes: {0: off, 1: on, 2: auto}}
