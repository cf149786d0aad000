# The part of the status table that all three AP21 controllers have. The manual
# gives these floats no range, so `output1` cannot be of type percent. The
# measurements take the panel meters' ranges.
format: 1
defaults: {class: live, table: input, order: auto}
points:
  - {name: "measured{n}", address: 0x100, count: 4, encoding: float32, range: [-9999, 99999], outside: check the sensor and WordOrder, description: Measured value}
  - {name: setpoint, address: 0x108, encoding: float32, mnemonic: SP, description: Setpoint in force}
  - {name: output1, address: 0x10A, encoding: float32, unit: "%", derived_from: measured1, mnemonic: PID, description: Control output}
  - {name: ambient, address: 0x10C, encoding: float32, unit: °C, type: temperature, range: [-50, 100], outside: check the sensor and WordOrder, mnemonic: TS, description: Temperature of the terminals}
  - {name: "relay{n}", address: 0x10E, count: 4, byte: first, bit: 0, derived_from: [measured1, measured2], description: The relay is on}
  - {name: bargraph1, address: 0x10E, encoding: uint8, byte: second, unit: "%", type: percent, range: [0, 100], derived_from: [measured1, measured2], description: Length of the bar}
